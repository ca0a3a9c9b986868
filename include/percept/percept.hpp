/// \file
/// Everything but files (percept/io/) and MPI. One family's header compiles sooner.
#pragma once

#include <percept/analysis/anova.hpp>
#include <percept/analysis/fit.hpp>
#include <percept/analysis/geometric.hpp>
#include <percept/analysis/orientation.hpp>
#include <percept/analysis/score.hpp>
#include <percept/analysis/sweep.hpp>
#include <percept/core/measures.hpp>
#include <percept/models/compressive.hpp>
#include <percept/models/geometry.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/models/odog.hpp>
#include <percept/models/predictive.hpp>
#include <percept/models/scale_space.hpp>
#include <percept/solvers/sub_riemannian.hpp>
#include <percept/stimuli/bars.hpp>
#include <percept/stimuli/battery.hpp>
#include <percept/stimuli/bertalmio2020.hpp>
#include <percept/stimuli/geometric.hpp>
#include <percept/stimuli/hermann.hpp>
#include <percept/stimuli/illusion_game.hpp>
#include <percept/transforms/dictionary.hpp>
#include <percept/transforms/fourier.hpp>
#include <percept/transforms/haar.hpp>
#include <percept/transforms/resize.hpp>
