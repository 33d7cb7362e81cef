# find_package(shadecast) gives:
#
#   shadecast::shadecast   The static library.
#   shadecast::shared      The DLL, which you copy beside your program.
#   shadecast_HLSL_DIR     The folder that holds shadecast.hlsl, for fxc's /I.

get_filename_component(_shadecast_root "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(shadecast_HLSL_DIR "${_shadecast_root}/hlsl")

if(MSVC OR CMAKE_C_SIMULATE_ID STREQUAL "MSVC" OR CMAKE_CXX_SIMULATE_ID STREQUAL "MSVC")
    set(_shadecast_static "${_shadecast_root}/lib/shadecast_c.lib")
    set(_shadecast_import "${_shadecast_root}/lib/shadecast_c.dll.lib")
else()
    set(_shadecast_static "${_shadecast_root}/lib/libshadecast_c.a")
    set(_shadecast_import "${_shadecast_root}/lib/libshadecast_c.dll.a")
endif()

if(NOT WIN32)
    set(shadecast_FOUND FALSE)
    set(shadecast_NOT_FOUND_MESSAGE "shadecast's C interface is for Direct3D 11, and this build is not for Windows.")
elseif(NOT EXISTS "${_shadecast_static}")
    set(shadecast_FOUND FALSE)
    set(shadecast_NOT_FOUND_MESSAGE
        "${_shadecast_static} is missing. MSVC and MinGW each need a folder that was packaged with their own Rust toolchain.")
elseif(NOT TARGET shadecast::shadecast)
    add_library(shadecast::shadecast STATIC IMPORTED)
    set_target_properties(shadecast::shadecast PROPERTIES
        IMPORTED_LOCATION "${_shadecast_static}"
        INTERFACE_INCLUDE_DIRECTORIES "${_shadecast_root}/include"
        # After d3d11, these are what Rust's standard library calls.
        INTERFACE_LINK_LIBRARIES "d3d11;kernel32;ntdll;userenv;ws2_32;dbghelp")

    add_library(shadecast::shared SHARED IMPORTED)
    set_target_properties(shadecast::shared PROPERTIES
        IMPORTED_LOCATION "${_shadecast_root}/bin/shadecast_c.dll"
        IMPORTED_IMPLIB "${_shadecast_import}"
        INTERFACE_INCLUDE_DIRECTORIES "${_shadecast_root}/include"
        INTERFACE_LINK_LIBRARIES "d3d11")
endif()

unset(_shadecast_root)
unset(_shadecast_static)
unset(_shadecast_import)
