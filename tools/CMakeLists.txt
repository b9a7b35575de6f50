add_subdirectory(adapters/sql)
add_subdirectory(adapters/nfdump)
add_subdirectory(ddos)
