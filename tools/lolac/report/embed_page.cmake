# cmake -D OUTPUT=FILE -P embed_page.cmake: writes the files of page/ as the constants of page.h.
set(names kIndexHtml kStyleCss kScriptJs)
set(files index.html style.css script.js)
set(source "#include <string_view>\n\nnamespace lolac::report {\n")
foreach(name file IN ZIP_LISTS names files)
  file(READ ${CMAKE_CURRENT_LIST_DIR}/page/${file} content)
  string(APPEND source "extern const std::string_view ${name} = R\"embedded(${content})embedded\";\n")
endforeach()
file(WRITE ${OUTPUT} "${source}}\n")
