namespace DoseGrain.Statistics;

/// <summary>
/// Conditions that hold in some lanes and not in others. A mask has all bits set where its condition holds, and takes
/// the place of a branch: both outcomes are computed, and each lane keeps its own. A NaN fails every comparison.
/// </summary>
internal static class LaneMask
{
    public const uint AllLanes = (1 << LaneArray.Width) - 1;

    extension(Lanes mask)
    {
        /// <summary>A bit for each lane in which the condition holds.</summary>
        public uint Bits
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (uint)mask.ExtractMostSignificantBits();
        }

        public bool Any
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => mask.Bits != 0;
        }

        public bool All
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => mask.Bits == AllLanes;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator >(Lanes left, Lanes right) => Vector512.GreaterThan(left, right);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator <(Lanes left, Lanes right) => Vector512.LessThan(left, right);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator >(Lanes left, double right) => Vector512.GreaterThan(left, Lanes.Of(right));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes operator <(Lanes left, double right) => Vector512.LessThan(left, Lanes.Of(right));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Choose(Lanes then, Lanes otherwise) => Vector512.IsHardwareAccelerated
            ? Vector512.ConditionalSelect(mask, then, otherwise)
            : Vector512.Create(
                Vector256.ConditionalSelect(mask.GetLower(), then.GetLower(), otherwise.GetLower()),
                Vector256.ConditionalSelect(mask.GetUpper(), then.GetUpper(), otherwise.GetUpper()));

        /// <summary>This vector, with zeros where another condition holds.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Unless(Lanes other) => Vector512.AndNot(mask, other);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IsFinite(Lanes x) => Vector512.Abs(x) < double.PositiveInfinity;

    /// <summary>The mask of the lanes whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Of(uint bits)
    {
        Vector512<long> own = Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128);
        return Vector512.Equals(Vector512.Create((long)bits) & own, own).AsDouble();
    }

    /// <summary>One lane of a vector that lies in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double At(ref Lanes vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref vector), lane & (LaneArray.Width - 1));
}
