using System.Security.Cryptography;
using System.Text;

namespace DoseGrain.Grains;

/// <summary>A campaign's ID: a hash of all that decides its numbers.</summary>
internal static class CampaignId
{
    private const int Length = 16;

    public static string Of(string engineVersion, string resolvedStudy)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{engineVersion}\n{resolvedStudy}"));
        return Convert.ToHexStringLower(hash)[..Length];
    }

    /// <summary>IDs become keys and file names, so nothing else may pass for one.</summary>
    public static bool IsWellFormed(string id) => id.Length == Length && id.All(char.IsAsciiHexDigitLower);
}
