# Usage: cmake -DROOT=FOLDER -DPARTS=LIST -P CheckPartOrder.cmake
# Fails if a source includes a header of ours that is neither of its own part nor of an earlier one.

foreach(part ${PARTS})
  list(APPEND earlier ${part})
  list(JOIN earlier "|" allowed)
  file(GLOB_RECURSE sources RELATIVE ${ROOT} ${ROOT}/${part}/*.?pp)
  foreach(source ${sources})
    file(STRINGS ${ROOT}/${source} includes REGEX "^ *# *include *[<\"](host|hw|kernels|sim|tests|\\.\\.)/")
    list(FILTER includes EXCLUDE REGEX "[<\"](${allowed})/[a-z0-9_/]+\\.hpp")
    foreach(include ${includes})
      message(SEND_ERROR "${source}: ${include}: ${part} can use only the parts before it")
    endforeach()
  endforeach()
endforeach()
