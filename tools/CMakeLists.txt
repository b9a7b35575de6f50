add_subdirectory(adapters/sql)
