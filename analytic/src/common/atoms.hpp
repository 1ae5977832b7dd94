#pragma once

#include "distributions/properties.hpp"
