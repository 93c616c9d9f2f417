using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DoseGrain.Statistics;

/// <summary>An array of vectors that starts on a cache line, so that no load or store straddles two.</summary>
internal readonly struct LaneArray
{
    /// <summary>The doubles in one vector.</summary>
    public const int Width = 8;

    private readonly double[] store;
    private readonly int offset;

    public LaneArray(int length)
    {
        store = GC.AllocateArray<double>(checked((length + 1) * Width), pinned: true);
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(store, 0);
        offset = (int)((-address & 63) / sizeof(double));
        Length = length;
    }

    public int Length { get; }

    /// <summary>The same memory, number by number.</summary>
    public Span<double> Scalars
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref First, Length * Width);
    }

    private ref double First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(store), (uint)offset);
    }

    public ref Lanes this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)Length)
            {
                Overrun();
            }

            return ref Unsafe.Add(ref Unsafe.As<double, Lanes>(ref First), (uint)index);
        }
    }

    /// <summary>The vectors that hold this many numbers.</summary>
    public static int VectorsFor(int count) => (count + Width - 1) >> 3;

    /// <summary>Makes room, keeping the contents. Buffers reach their working size within the first trials.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve(ref LaneArray array, int length)
    {
        if (array.Length < length)
        {
            array = array.Grown(length);
        }
    }

    /// <inheritdoc cref="Reserve(ref LaneArray, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, Math.Max(length, 2 * array.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Slice(int start, int length)
    {
        if ((ulong)(uint)start + (uint)length > (uint)Length)
        {
            Overrun();
        }

        return MemoryMarshal.CreateSpan(ref Unsafe.Add(ref Unsafe.As<double, Lanes>(ref First), (uint)start), length);
    }

    [DoesNotReturn]
    private static void Overrun() => throw new InvalidOperationException("An index lies outside a vector array.");

    private LaneArray Grown(int length)
    {
        var grown = new LaneArray(Math.Max(length, Length + (Length / 2)));
        if (Length > 0)
        {
            Scalars.CopyTo(grown.Scalars);
        }

        return grown;
    }
}
