using ApLift.Exact;

namespace ApLift;

/// <summary>Adds this package's method to <see cref="Method"/>.</summary>
public static class ExactMethods
{
    extension(Method)
    {
        /// <summary>
        /// An integer program, started from message passing, that runs until the paths are proved optimal or a limit is reached.
        /// <see cref="SolverOptions.Iterations"/> sets the length of the start, and 0 leaves it out.
        /// The tracker solves a long sequence in two steps: see <see cref="Solution.TwoStep"/>.
        /// </summary>
        public static Method Exact => ExactMethod.Instance;
    }
}
