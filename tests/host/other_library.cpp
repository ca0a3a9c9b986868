// Built with no flag of ours.
#include <Eigen/Core>

Eigen::VectorXd vector_from_another_library() { return Eigen::VectorXd::Ones(1001); }
