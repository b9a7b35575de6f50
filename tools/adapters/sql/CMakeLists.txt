find_package(SQLite3 REQUIRED)
find_package(PostgreSQL REQUIRED)

add_executable(lola-sql main.cpp postgres.cpp postgres_values.cpp row_printer.cpp sqlite.cpp)
target_link_libraries(lola-sql PRIVATE lola_formats SQLite::SQLite3 PostgreSQL::PostgreSQL)
set_target_properties(lola-sql PROPERTIES UNITY_BUILD ${LOLA_UNITY_BUILD})
