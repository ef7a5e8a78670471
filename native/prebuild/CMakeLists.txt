# Links the addon for macOS or Windows. scripts/prebuilds/cmake.js sets the compiler and variables.
cmake_minimum_required(VERSION 3.20)
project(hagane_prebuild C)

if(PREBUILD_PLATFORM STREQUAL "win32")
  set(CMAKE_EXECUTABLE_SUFFIX .exe)
endif()

# The core, the glue and the C tests.
add_subdirectory(.. native)
# NAPI_MODULE_INIT defines an entry point that it has not declared.
target_compile_options(hagane_glue PRIVATE -Wno-missing-prototypes)

# CMake's Generic system has no shared libraries, so the flag is ours to give.
add_executable(addon $<TARGET_OBJECTS:hagane_glue>)
set_target_properties(addon PROPERTIES OUTPUT_NAME hagane SUFFIX .node)
target_link_libraries(addon PRIVATE hagane_core)

if(PREBUILD_PLATFORM STREQUAL "darwin")
  set(CMAKE_C_LINK_EXECUTABLE ${MACOS_LINK_RULE})
else()
  target_link_options(addon PRIVATE -shared)
  list(TRANSFORM NODE_API_CALLS REPLACE ".+" "CALL(\\0)")
  list(JOIN NODE_API_CALLS "\n" calls)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/node_api_calls.h "${calls}\n")
  target_sources(addon PRIVATE windows_imports.c)
  target_include_directories(addon PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endif()
