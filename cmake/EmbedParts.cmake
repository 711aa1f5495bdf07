# cmake -DPARTS=<folder> -DOUTPUT=<file.cpp> -P EmbedParts.cmake
# Writes the part files into a source file, so that the library needs no data folder.

file(GLOB files RELATIVE ${PARTS} ${PARTS}/*.toml)
set(rows "")
foreach(name IN LISTS files)
  file(READ ${PARTS}/${name} text)
  string(APPEND rows "{\"${name}\", R\"part_file(${text})part_file\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"chip/catalog.hpp\"
std::span<const veriflash::PartSource> veriflash::embedded_parts() {
static constexpr PartSource kParts[] = {
${rows}};
return kParts;
}
")
