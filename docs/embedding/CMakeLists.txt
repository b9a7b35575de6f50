cmake_minimum_required(VERSION 3.25)
project(Patrol LANGUAGES CXX)

find_package(Lola 0.1 REQUIRED)

lola_add_monitor(geofence geofence.lola)
lola_add_monitor(battery battery.lola CORE_ONLY INCLUDE_DIRECTORIES rules)

add_executable(patrol main.cpp)
target_link_libraries(patrol PRIVATE geofence battery)
