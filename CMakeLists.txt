cmake_minimum_required(VERSION 3.20...3.31)
project(qyy VERSION ${SKBUILD_PROJECT_VERSION} LANGUAGES CXX)

option(QYY_OPENMP "Use OpenMP where the compiler has it" ON)
option(QYY_WERROR "Treat warnings as errors" OFF)
option(QYY_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(PYBIND11_FINDPYTHON ON)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
# NO_EXTRAS skips link-time optimisation: the hot code is in headers, and builds are quicker.
pybind11_add_module(_core NO_EXTRAS ${sources})
target_include_directories(_core PRIVATE cpp)
target_link_libraries(_core PRIVATE Threads::Threads)
target_compile_definitions(_core PRIVATE QYY_VERSION="${SKBUILD_PROJECT_VERSION_FULL}")

if(MSVC)
  target_compile_options(_core PRIVATE /W3 /fp:precise $<$<BOOL:${QYY_WERROR}>:/WX>)
else()
  # Fused multiply-adds would make a seed's schedule depend on the processor.
  target_compile_options(_core PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno
                                       $<$<BOOL:${QYY_WERROR}>:-Werror>)
endif()

# Parsing pybind11 is most of the build, so the bindings are compiled as one file.
file(GLOB bindings CONFIGURE_DEPENDS cpp/bindings/*.cpp)
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${bindings} PROPERTIES UNITY_GROUP bindings)

if(QYY_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(_core PRIVATE OpenMP::OpenMP_CXX)
  endif()
endif()

if(QYY_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(_core PRIVATE ${sanitizers} -O1 -g1)
  target_compile_definitions(_core PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE ${sanitizers})
endif()

install(TARGETS _core DESTINATION qyy)
