// What the program asks of its MPI plugin. MPI lives in a plugin so that an ordinary run neither
// needs its libraries nor waits for them to load.
#pragma once

#include <memory>

#include <switchq/simulate.hpp>

/// Starts MPI, which ends with the object.
extern "C" void switchq_start_mpi(std::unique_ptr<switchq::Cluster>& cluster);
