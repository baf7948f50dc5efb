cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(PRUNUS_URL)
  include(FetchContent)
  FetchContent_Declare(prunus GIT_REPOSITORY ${PRUNUS_URL} GIT_TAG ${PRUNUS_TAG})
  FetchContent_MakeAvailable(prunus)
else()
  find_package(prunus 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE prunus::prunus)
