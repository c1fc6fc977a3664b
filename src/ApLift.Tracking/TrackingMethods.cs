using ApLift.Tracking.Multicut;

namespace ApLift.Tracking;

/// <summary>Adds this package's method to <see cref="Method"/>.</summary>
public static class TrackingMethods
{
    extension(Method)
    {
        /// <summary>
        /// Minimum cost lifted multicut, for <see cref="Tracker.Track"/> alone. It merges duplicates, so a path of its solution may hold
        /// several detections of one frame. It proves no bound.
        /// </summary>
        public static Method Multicut => MulticutMethod.Instance;
    }
}
