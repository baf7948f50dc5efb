// The whole library.
#pragma once

#include "prunus/budget.hpp"
#include "prunus/frontier.hpp"
#include "prunus/net.hpp"
#include "prunus/optimize.hpp"
#include "prunus/ratio.hpp"
#include "prunus/rollout.hpp"
#include "prunus/search.hpp"
