namespace DoseGrain.Statistics;

/// <summary>How a method that computes with <see cref="Lanes"/> in the trial loop is compiled.</summary>
internal static class Kernel
{
    /// <summary>
    /// On its own, and optimised at once. Without AVX-512 each vector operation is a small method, and the compiler
    /// stops inlining after about fifty of those; so a kernel must be short, and no caller may absorb it. Left to the
    /// usual tiers, it would also run some thirty times slower for its first thousands of calls.
    /// </summary>
    public const MethodImplOptions Options = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;
}
