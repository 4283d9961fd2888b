# Version 0.1 kept its headers directly in curve/ and camera/. Programs that include them by those paths must go
# on compiling, so this writes a small header at each old path that includes the new one.

set(KEYRAIL_FORWARDING_HEADERS "${PROJECT_BINARY_DIR}/forwarding-headers")

function(keyrail_forward old_path new_path)
  if(NOT EXISTS "${PROJECT_SOURCE_DIR}/server/${new_path}")
    message(FATAL_ERROR "${old_path} is released, and forwards to ${new_path}, which is gone. "
      "Give its new path in ${CMAKE_CURRENT_FUNCTION_LIST_FILE}.")
  endif()
  file(CONFIGURE OUTPUT "${KEYRAIL_FORWARDING_HEADERS}/${old_path}"
    CONTENT "#pragma once\n\n// This header has moved. Its old path keeps working.\n#include \"${new_path}\"\n")
endfunction()

# For headers that moved down into `folder` from its parent, and kept their names.
function(keyrail_moved_into folder)
  cmake_path(GET folder PARENT_PATH parent)
  foreach(name IN LISTS ARGN)
    keyrail_forward(${parent}/${name}.hpp ${folder}/${name}.hpp)
  endforeach()
endfunction()

keyrail_moved_into(curve/base error lazy names number_text work_watch)
keyrail_moved_into(curve/math
  basis bspline grid interval_index jet peaks polynomial quadrature quaternion small_turn vector)
keyrail_moved_into(curve/ease ease)
keyrail_moved_into(curve/spline curve links sampler slopes span splice timeline track_spec)
keyrail_forward(curve/idle_settings.hpp curve/spline/ignored_settings.hpp)
keyrail_moved_into(curve/freeform free_form svg_path)
keyrail_moved_into(curve/track arc_length geometry journey leg_table legs rotation_track track)
keyrail_moved_into(curve/analysis closest continuity report)
keyrail_moved_into(curve/fit bezier_path key_fit plain_keys polyline reduce)
keyrail_moved_into(camera/aim frame horizon lens look poles space)
keyrail_moved_into(camera/shot shot shot_keys shot_reduce)
