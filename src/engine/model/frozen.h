/* A scalar ODE as a model. It is really iterated, and its analytic quantities are those of the linear problem
 * with each part's Jacobian frozen at the start of the first step. */
#pragma once

#include "engine/model/model.h"
#include "engine/problem/ode.h"

/* The ODE must outlive the model. Its equation is not EQUATION_LINEAR, which is the scalar model. */
struct model frozen_model(const struct ode *ode);
