using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using DoseGrain.Statistics;
using static System.FormattableString;

namespace DoseGrain.Reports.Randomisation;

/// <summary>
/// Shuffles blocks by Fisher and Yates's method, with numbers from SHA-256. No block tells anything of another, and the
/// same seed gives the same order on every machine and in every release.
/// </summary>
internal sealed class PermutedBlocks(RandomisationBlock block, long seed)
{
    private readonly int[] ordered = [.. block.PerBlock.SelectMany((count, dose) => Enumerable.Repeat(dose, count))];

    public int Size => ordered.Length;

    /// <summary>The whole blocks that it takes to hold all of the stage's patients.</summary>
    public int Count => (block.Patients + Size - 1) / Size;

    /// <summary>The indices of the doses, in the order of one block.</summary>
    /// <param name="number">Counted from 1.</param>
    public int[] Shuffle(string stratum, int number)
    {
        int[] order = [.. ordered];
        for (int last = order.Length - 1; last > 0; last--)
        {
            // A remainder of 128 bits is uniform to far better than any trial could show.
            byte[] hash = SHA256.HashData(
                Encoding.UTF8.GetBytes(Invariant($"{seed},{block.Stage},{number},{last},{stratum}")));
            int other = (int)(BinaryPrimitives.ReadUInt128BigEndian(hash) % (uint)(last + 1));
            (order[last], order[other]) = (order[other], order[last]);
        }

        return order;
    }
}
