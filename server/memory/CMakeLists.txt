keyrail_library(memory PRIVATE Threads::Threads)
