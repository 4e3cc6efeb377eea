// OMPL's RRTConnect for an arm of spheres among boxes, capsules and spheres. peer.ts puts the robot's tables before
// this text. Standard input holds the cases, and each gets a line of JSON.
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/geometric/SimpleSetup.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <Eigen/Geometry>
#include <chrono>
#include <iostream>

using Eigen::Map, Eigen::Matrix3d, Eigen::Vector3d;
using Rows = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;
using Space = ompl::base::RealVectorStateSpace;
using Clock = std::chrono::steady_clock;

// A box grown by a radius. Its pose is a rotation by rows, and then a position.
struct Obstacle {
  double pose[12], half[3], radius;

  bool touches(const Vector3d &centre, double reach) const {
    Vector3d local = Map<const Rows>(pose).transpose() * (centre - Map<const Vector3d>(pose + 9));
    double limit = radius + reach;
    return (local.cwiseAbs() - Map<const Vector3d>(half)).cwiseMax(0).squaredNorm() < limit * limit;
  }
};

std::vector<Obstacle> obstacles;
Matrix3d rotations[std::size(LINKS)];
Vector3d positions[std::size(LINKS)], middles[std::size(LINKS)];

Vector3d centreOf(int link, const Sphere &sphere) {
  return positions[link] + rotations[link] * Map<const Vector3d>(sphere.centre);
}

bool areNear(const Vector3d &a, const Vector3d &b, double reach) { return (a - b).squaredNorm() < reach * reach; }

void place(int index, const double *state) {
  const Link &link = LINKS[index];
  rotations[index] = Map<const Rows>(link.origin);
  positions[index] = Map<const Vector3d>(link.origin + 9);
  if (link.parent >= 0) {
    positions[index] = positions[link.parent] + rotations[link.parent] * positions[index];
    rotations[index] = rotations[link.parent] * rotations[index];
  }
  if (link.variable >= 0)
    rotations[index] *= Eigen::AngleAxisd(state[link.variable], Map<const Vector3d>(link.axis)).matrix();
  middles[index] = centreOf(index, link.bound);
}

bool touchesWorld(int index) {
  const Link &link = LINKS[index];
  for (const Obstacle &obstacle : obstacles) {
    if (!obstacle.touches(middles[index], link.bound.radius)) continue;
    for (int i = link.first; i < link.end; i++)
      if (obstacle.touches(centreOf(index, SPHERES[i]), SPHERES[i].radius)) return true;
  }
  return false;
}

bool linksTouch(int a, int b) {
  if (!areNear(middles[a], middles[b], LINKS[a].bound.radius + LINKS[b].bound.radius)) return false;
  for (int i = LINKS[a].first; i < LINKS[a].end; i++) {
    Vector3d centre = centreOf(a, SPHERES[i]);
    if (!areNear(centre, middles[b], SPHERES[i].radius + LINKS[b].bound.radius)) continue;
    for (int j = LINKS[b].first; j < LINKS[b].end; j++)
      if (areNear(centre, centreOf(b, SPHERES[j]), SPHERES[i].radius + SPHERES[j].radius)) return true;
  }
  return false;
}

bool isValid(const ompl::base::State *state) {
  for (size_t link = 0; link < std::size(LINKS); link++) {
    place(link, state->as<Space::StateType>()->values);
    if (LINKS[link].meetsWorld && touchesWorld(link)) return false;
  }
  for (auto [a, b] : PAIRS)
    if (linksTouch(a, b)) return false;
  return true;
}

double millisecondsSince(Clock::time_point began) {
  return std::chrono::duration<double, std::milli>(Clock::now() - began).count();
}

void planNextCase(double seconds) {
  auto space = std::make_shared<Space>();
  for (auto [low, high] : LIMITS) space->addDimension(low, high);
  space->setLongestValidSegmentFraction(RESOLUTION / space->getMaximumExtent());
  ompl::base::ScopedState<> start(space), goal(space);
  for (auto *end : {&start, &goal})
    for (size_t i = 0; i < std::size(LIMITS); i++) std::cin >> (*end)[i];

  ompl::geometric::SimpleSetup setup(space);
  auto planner = std::make_shared<ompl::geometric::RRTConnect>(setup.getSpaceInformation());
  planner->setRange(RANGE);
  setup.setPlanner(planner);
  setup.setStateValidityChecker(isValid);
  setup.setStartAndGoalStates(start, goal);
  setup.setup();

  auto began = Clock::now();
  planner->solve(ompl::base::timedPlannerTerminationCondition(seconds));
  double firstMs = millisecondsSince(began);
  if (!setup.haveExactSolutionPath()) return void(std::cout << "null\n");
  // The two quick passes of `simplifyMax`, without its smoothing.
  auto &path = setup.getSolutionPath();
  for (int round = 0; round < 3; round++) {
    setup.getPathSimplifier()->reduceVertices(path);
    setup.getPathSimplifier()->shortcutPath(path, 20);
  }
  double shortenedMs = millisecondsSince(began);

  std::cout << "{\"firstMs\":" << firstMs << ",\"shortenedMs\":" << shortenedMs << ",\"length\":" << path.length();
  const char *separator = ",\"points\":[";
  for (auto *state : path.getStates())
    for (size_t i = 0; i < std::size(LIMITS); i++)
      std::cout << std::exchange(separator, ",") << state->as<Space::StateType>()->values[i];
  std::cout << "]}\n";
}

int main(int, char **arguments) {
  ompl::msg::noOutputHandler();
  ompl::RNG::setSeed(1);
  std::cout.precision(17);
  for (size_t count; std::cin >> count;) {
    obstacles.resize(count);
    for (Obstacle &obstacle : obstacles) {
      for (double &value : obstacle.pose) std::cin >> value;
      for (double &value : obstacle.half) std::cin >> value;
      std::cin >> obstacle.radius;
    }
    planNextCase(std::atof(arguments[1]));
  }
}
