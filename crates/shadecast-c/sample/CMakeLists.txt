cmake_minimum_required(VERSION 3.21)
project(shadecast_sample CXX)

find_package(shadecast 0.1 REQUIRED)

add_executable(sample sample.cpp)
target_compile_features(sample PRIVATE cxx_std_17)
target_link_libraries(sample PRIVATE shadecast::shadecast d3dcompiler windowscodecs)

# The sample compiles its shader when it starts, and looks for it beside itself.
file(GENERATE OUTPUT "$<TARGET_FILE_DIR:sample>/sample.hlsl" INPUT sample.hlsl)

if(MINGW)
    # Otherwise it needs MinGW's own DLLs to run.
    target_link_options(sample PRIVATE -static)
endif()
