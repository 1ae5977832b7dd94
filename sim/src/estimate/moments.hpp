// Include distributions/law.hpp instead.
#pragma once

#include "distributions/law.hpp"
