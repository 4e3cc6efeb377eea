// The parts of an exported C++ program that are the same for every problem.

export const OMPL_PREAMBLE = String.raw`//
// Build: g++ -std=c++17 -O3 -DNDEBUG problem.cpp -o problem -I/usr/include/eigen3 -I/usr/include/ompl-1.5 -lompl
// Run:   ./problem [--space projected|atlas|bundle] [--planner NAME] [--range STEPS] [--runs N] [--seed N] [--time-limit S]
// It prints one JSON result a line. The namespace "model" needs only Eigen and can move into your own program.
#include <array>
#include <chrono>
#include <cmath>
#include <iostream>
#include <map>
#include <vector>

#include <ompl/base/ConstrainedSpaceInformation.h>
#include <ompl/base/goals/GoalStates.h>
#include <ompl/base/objectives/StateCostIntegralObjective.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/constraint/ProjectedStateSpace.h>
#include <ompl/base/spaces/constraint/TangentBundleStateSpace.h>
#include <ompl/geometric/SimpleSetup.h>
#include <ompl/geometric/planners/est/BiEST.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/kpiece/BKPIECE1.h>
#include <ompl/geometric/planners/kpiece/KPIECE1.h>
#include <ompl/geometric/planners/rrt/RRT.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>

// Unlike std::fmin and std::fmax, these keep what is undefined undefined.
inline double smaller(double a, double b) { return a < b || std::isnan(a) ? a : b; }
inline double larger(double a, double b) { return a > b || std::isnan(a) ? a : b; }
// A sine or cosine that rounding has pushed just past 1 counts as 1.
inline double sine(double a) { return std::abs(a) > 1 && std::abs(a) <= 1 + 1e-5 ? std::copysign(1, a) : a; }
`;

export const OMPL_DRIVER = String.raw`namespace ob = ompl::base;
namespace og = ompl::geometric;
using model::N;
using model::Vector;
using Options = std::map<std::string, std::string>;

// OMPL's defaults suit a step of 0.05, so it plans in units that make the step that long.
constexpr double STEP = 0.05;
constexpr double UNIT = model::DELTA / STEP;
double unitOf(int i) { return UNIT * model::SCALE[i]; }

Vector inModelUnits(const double *values) {
    Vector x;
    for (int i = 0; i < N; i++) x[i] = unitOf(i) * values[i];
    return x;
}

Vector read(const ob::State *state) {
    if (model::M == 0) return inModelUnits(state->as<ob::RealVectorStateSpace::StateType>()->values);
    return inModelUnits(state->as<ob::ConstrainedStateSpace::StateType>()->data());
}

bool isValid(const ob::State *state) {
    const Vector x = read(state);
    for (int i = 0; i < N; i++)
        if (!(x[i] >= model::LOW[i] - 1e-9 * unitOf(i) && x[i] <= model::HIGH[i] + 1e-9 * unitOf(i))) return false;
    return model::isFree(x.data());
}

struct Equations : ob::Constraint {
    Equations() : Constraint(N, model::M, model::TOLERANCE / UNIT) {}
    void function(const Eigen::Ref<const Eigen::VectorXd> &x, Eigen::Ref<Eigen::VectorXd> out) const override {
        model::residual(inModelUnits(x.data()).data(), out.data());
        out /= UNIT;
    }
    void jacobian(const Eigen::Ref<const Eigen::VectorXd> &x, Eigen::Ref<Eigen::MatrixXd> out) const override {
        out.setZero();
        model::jacobian(inModelUnits(x.data()).data(), out);
        for (int i = 0; i < N; i++) out.col(i) *= model::SCALE[i];
    }
};

struct IntegralCost : ob::StateCostIntegralObjective {
    explicit IntegralCost(const ob::SpaceInformationPtr &si) : StateCostIntegralObjective(si, true) {}
    ob::Cost stateCost(const ob::State *state) const override { return ob::Cost(model::costRate(read(state).data())); }
};

ob::SpaceInformationPtr makeSpace(const std::string &name) {
    auto ambient = std::make_shared<ob::RealVectorStateSpace>();
    for (int i = 0; i < N; i++) ambient->addDimension(model::LOW[i] / unitOf(i), model::HIGH[i] / unitOf(i));
    if (model::M == 0) {
        ambient->setLongestValidSegmentFraction(std::min(0.5, STEP / ambient->getMaximumExtent()));
        return std::make_shared<ob::SpaceInformation>(ambient);
    }
    const auto equations = std::make_shared<Equations>();
    std::shared_ptr<ob::ConstrainedStateSpace> space;
    if (name == "projected") space = std::make_shared<ob::ProjectedStateSpace>(ambient, equations);
    else if (name == "atlas") space = std::make_shared<ob::AtlasStateSpace>(ambient, equations);
    else if (name == "bundle") space = std::make_shared<ob::TangentBundleStateSpace>(ambient, equations);
    else throw std::invalid_argument("--space must be projected, atlas or bundle");
    if (name == "bundle") return std::make_shared<ob::TangentBundleSpaceInformation>(space);
    return std::make_shared<ob::ConstrainedSpaceInformation>(space);
}

ob::PlannerPtr makePlanner(const std::string &name, const ob::SpaceInformationPtr &si) {
    if (name == "RRTConnect") return std::make_shared<og::RRTConnect>(si);
    if (name == "RRTConnectIntermediate") return std::make_shared<og::RRTConnect>(si, true);
    if (name == "RRT") return std::make_shared<og::RRT>(si);
    if (name == "BiEST") return std::make_shared<og::BiEST>(si);
    if (name == "KPIECE1") return std::make_shared<og::KPIECE1>(si);
    if (name == "BKPIECE1") return std::make_shared<og::BKPIECE1>(si);
    if (name == "RRTstar") return std::make_shared<og::RRTstar>(si);
    if (name == "BITstar") return std::make_shared<og::BITstar>(si);
    throw std::invalid_argument(
        "--planner must be RRTConnect, RRTConnectIntermediate, RRT, BiEST, KPIECE1, BKPIECE1, RRTstar or BITstar");
}

// An atlas needs a chart at each end before it can grow.
ob::ScopedState<> makeEnd(const ob::SpaceInformationPtr &si, const Vector &x) {
    ob::ScopedState<> state(si);
    for (int i = 0; i < N; i++) state[i] = x[i] / unitOf(i);
    if (auto *atlas = dynamic_cast<ob::AtlasStateSpace *>(si->getStateSpace().get())) atlas->anchorChart(state.get());
    return state;
}

void prepare(og::SimpleSetup &setup, const Options &options) {
    const auto si = setup.getSpaceInformation();
    setup.setStateValidityChecker(isValid);
    setup.setStartState(makeEnd(si, model::START));
    if (model::GOALS.size() == 1) setup.setGoalState(makeEnd(si, model::GOALS[0]));
    else {
        const auto goals = std::make_shared<ob::GoalStates>(si);
        for (const Vector &goal : model::GOALS) goals->addState(makeEnd(si, goal));
        setup.setGoal(goals);
    }
    if (model::HAS_COST) setup.setOptimizationObjective(std::make_shared<IntegralCost>(si));
    const auto planner = makePlanner(options.at("--planner"), si);
    const double range = STEP * std::stod(options.at("--range"));
    if (range > 0 && planner->params().hasParam("range")) planner->params().setParam("range", std::to_string(range));
    setup.setPlanner(planner);
    setup.setup();
}

// A path along the manifold, step by step. OMPL's own cost measures only the chords between its nodes.
struct Path {
    std::vector<Vector> points;
    double length = 0, cost = 0;

    explicit Path(og::PathGeometric path) {
        path.interpolate();
        for (const ob::State *state : path.getStates()) points.push_back(read(state));
        for (size_t at = 1; at < points.size(); at++) {
            double squares = 0;
            for (int i = 0; i < N; i++) squares += std::pow((points[at][i] - points[at - 1][i]) / model::SCALE[i], 2);
            length += std::sqrt(squares);
            cost += std::sqrt(squares) * (model::costRate(points[at - 1].data()) + model::costRate(points[at].data())) / 2;
        }
    }
};

void printPath(const Path &path) {
    std::cout << ",\"length\":" << path.length << ",\"cost\":" << path.cost << ",\"variables\":[";
    for (int i = 0; i < N; i++) std::cout << (i ? ",\"" : "\"") << model::NAMES[i] << '"';
    std::cout << "],\"path\":[";
    for (size_t at = 0; at < path.points.size(); at++) {
        for (int i = 0; i < N; i++) std::cout << (i ? "," : at ? ",[" : "[") << path.points[at][i];
        std::cout << ']';
    }
    std::cout << ']';
}

double solveFor(ob::Planner &planner, double ms) {
    const auto began = std::chrono::steady_clock::now();
    const auto elapsed = [began] {
        return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - began).count();
    };
    planner.solve(ob::PlannerTerminationCondition([&] { return elapsed() >= ms; }));
    return elapsed();
}

// Only solving is timed. An optimising planner is paused at growing intervals to note its cost.
bool runOnce(const Options &options) {
    og::SimpleSetup setup(makeSpace(options.at("--space")));
    prepare(setup, options);
    const double limit = 1000 * std::stod(options.at("--time-limit"));
    const bool improves = setup.getPlanner()->getSpecs().optimizingPaths;
    std::unique_ptr<Path> best;
    double spent = 0;
    std::cout << "{\"version\":1,\"progress\":[";
    do {
        const double until = improves ? std::min(limit, 1 + 1.25 * spent) : limit;
        setup.getProblemDefinition()->clearSolutionPaths();
        spent += solveFor(*setup.getPlanner(), until - spent);
        if (!setup.haveExactSolutionPath()) continue;
        auto found = std::make_unique<Path>(setup.getSolutionPath());
        if (best && best->cost <= found->cost) continue;
        std::cout << (best ? ",[" : "[") << spent << ',' << found->cost << ']';
        best = std::move(found);
    } while (improves && spent < limit);
    std::cout << "],\"status\":\"" << (best ? "solved" : "timeout") << "\",\"stats\":{\"planMs\":" << spent << '}';
    if (best) printPath(*best);
    std::cout << '}' << std::endl;
    return best != nullptr;
}

int main(int argc, char **argv) try {
    Options options = {{"--space", "projected"}, {"--planner", "RRTConnect"}, {"--range", "0"},
                       {"--runs", "1"},          {"--seed", "1"},             {"--time-limit", "30"}};
    for (int i = 1; i < argc; i += 2) {
        if (!options.count(argv[i]) || i + 1 == argc) throw std::invalid_argument(std::string("bad flag ") + argv[i]);
        options[argv[i]] = argv[i + 1];
    }
    ompl::msg::noOutputHandler();
    ompl::RNG::setSeed(std::stoul(options["--seed"]));
    std::cout.precision(17);
    bool allSolved = true;
    for (int run = 0; run < std::stoi(options["--runs"]); run++) allSolved &= runOnce(options);
    return allSolved ? 0 : 1;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 2;
}
`;
