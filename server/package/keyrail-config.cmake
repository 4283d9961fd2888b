include(CMakeFindDependencyMacro)
find_dependency(glm)
find_dependency(hwy)
include("${CMAKE_CURRENT_LIST_DIR}/keyrail-targets.cmake")
