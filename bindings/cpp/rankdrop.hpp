// rankdrop for C++17: the C interface with values that free themselves, exceptions and operators.
#ifndef RANKDROP_HPP
#define RANKDROP_HPP

#include "rankdrop/components.hpp"
#include "rankdrop/discs.hpp"
#include "rankdrop/error.hpp"
#include "rankdrop/family.hpp"
#include "rankdrop/inequality.hpp"
#include "rankdrop/job.hpp"
#include "rankdrop/numbers.hpp"
#include "rankdrop/operations.hpp"
#include "rankdrop/problem.hpp"
#include "rankdrop/program.hpp"
#include "rankdrop/regions.hpp"
#include "rankdrop/result.hpp"
#include "rankdrop/samples.hpp"

#endif
