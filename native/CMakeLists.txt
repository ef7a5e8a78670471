# Builds the core and its C tests. The addon that users load comes from binding.gyp.
cmake_minimum_required(VERSION 3.20)
project(hagane C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
if(NOT MSVC)
  add_compile_options(-Wall -Wextra -Wshadow -Wvla -Wundef -Wstrict-prototypes
                      -Wmissing-prototypes -Werror)
endif()

foreach(flag HAGANE_NO_INTRINSICS HAGANE_NO_INLINE_ASM HAGANE_NO_INLINE_C)
  option(${flag} "Build without this tier" OFF)
  if(${flag})
    add_compile_definitions(${flag})
  endif()
endforeach()

# As in binding.gyp, every C file in a folder is a source.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.c)
add_library(hagane_core STATIC ${core_sources})
target_include_directories(hagane_core PUBLIC core)

set(NODE_INCLUDE_DIR "" CACHE PATH "Node's headers; when given, the glue is compiled too")
if(NODE_INCLUDE_DIR)
  file(GLOB_RECURSE addon_sources CONFIGURE_DEPENDS addon/*.c)
  add_library(hagane_glue OBJECT ${addon_sources})
  target_include_directories(hagane_glue SYSTEM PRIVATE ${NODE_INCLUDE_DIR})
  target_link_libraries(hagane_glue PRIVATE hagane_core)
endif()

enable_testing()
file(GLOB tests CONFIGURE_DEPENDS test/*_test.c)
foreach(source ${tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE hagane_core)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# Targets that need more than the above.
file(GLOB extras CONFIGURE_DEPENDS test/*.cmake bench/*.cmake)
foreach(extra ${extras})
  include(${extra})
endforeach()
