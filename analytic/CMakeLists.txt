switchq_library(analytic
  src/solve.cpp
  src/stability.cpp
  src/common/assumptions.cpp
  src/common/load.cpp
  src/common/room.cpp
  src/common/stationary.cpp
  src/brandwajn/brandwajn.cpp
  src/brandwajn/levels.cpp)
target_link_libraries(switchq_analytic PUBLIC switchq::scenarios PRIVATE Boost::boost Eigen3::Eigen)
# GCC 12 takes the unused alternatives of a std::variant for uninitialised values.
target_compile_options(switchq_analytic PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
