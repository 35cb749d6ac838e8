cmake_minimum_required(VERSION 3.25)
project(example LANGUAGES CXX)

find_package(lfrgen 1.0 REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE lfrgen::lfrgen)
