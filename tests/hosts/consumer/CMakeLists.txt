# A user's project. The tests copy it beside the first examples of docs/c.md and docs/cpp.md.
cmake_minimum_required(VERSION 3.17)
project(consumer C CXX)
set(CMAKE_CXX_STANDARD 17)

if(SUBDIRECTORY)
  add_subdirectory("${SUBDIRECTORY}" rankdrop)
elseif(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(rankdrop GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(rankdrop)
else()
  find_package(rankdrop 0.1 REQUIRED)
  # A project and one of its dependencies may both ask.
  find_package(rankdrop REQUIRED)
endif()

add_executable(c example.c)
add_executable(cpp example.cpp)
add_executable(c_static example.c)
target_link_libraries(c PRIVATE rankdrop::rankdrop)
target_link_libraries(cpp PRIVATE rankdrop::rankdrop)
target_link_libraries(c_static PRIVATE rankdrop::static)
