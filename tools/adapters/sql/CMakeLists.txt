find_package(SQLite3 REQUIRED)
find_package(PostgreSQL REQUIRED)

add_executable(lola-sql main.cpp postgres.cpp postgres_values.cpp row_printer.cpp sqlite.cpp)
target_link_libraries(lola-sql PRIVATE lola SQLite::SQLite3 PostgreSQL::PostgreSQL)
