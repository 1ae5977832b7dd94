// What a search found, and how far it was checked, in words.
#pragma once

#include <switchq/study.hpp>

#include "study/candidates.hpp"
#include "study/threshold.hpp"

namespace switchq::studies {

/// Sets the study's summary, and adds to its notes.
void summarise(Study& study, const Search& search, const Candidates& candidates,
               const Threshold& threshold);

}  // namespace switchq::studies
