find_package(CLI11 REQUIRED)
keyrail_library(cli PUBLIC keyrail::api PRIVATE keyrail::stream CLI11::CLI11 spdlog::spdlog)
target_compile_definitions(keyrail_cli PRIVATE KEYRAIL_VERSION="${PROJECT_VERSION}")
# CLI11 runs once and is slow to optimise.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O1)

add_executable(keyrail main.cpp)
target_link_libraries(keyrail PRIVATE keyrail::cli)
set_target_properties(keyrail PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
install(TARGETS keyrail COMPONENT server)
install(FILES "${PROJECT_SOURCE_DIR}/proto/openapi.yaml" DESTINATION "${CMAKE_INSTALL_DATADIR}/keyrail" COMPONENT server)
