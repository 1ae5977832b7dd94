#include "../tbb_stand_in.hpp"
