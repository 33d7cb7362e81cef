# The C interface's tests, against a shipped folder. `cargo xtask test c` builds and runs them.
cmake_minimum_required(VERSION 3.21)
project(shadecast_tests C)

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)

find_package(shadecast REQUIRED)

add_executable(tests host.c layout.c lifetime.c main.c pictures.c refusals.c settings.c)
# The sample links the static library, so these take the DLL.
target_link_libraries(tests PRIVATE shadecast::shared d3dcompiler)
target_compile_definitions(tests PRIVATE COBJMACROS "HLSL_DIR=\"${shadecast_HLSL_DIR}\"")
add_custom_command(TARGET tests POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy "$<TARGET_FILE:shadecast::shared>" "$<TARGET_FILE_DIR:tests>")

if(MSVC)
    # These call C99's initialisers an extension.
    target_compile_options(tests PRIVATE /wd4204 /wd4221)
endif()
