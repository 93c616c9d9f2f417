using DoseGrain.Grains;

namespace DoseGrain.Silo;

/// <summary>A claim is a locked file, which the operating system frees however its process ends.</summary>
internal sealed class FileClaims(string folder) : ICampaignClaims
{
    public IDisposable? TryClaim(string campaign)
    {
        try
        {
            return File.OpenHandle(
                PathOf(campaign), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        }
        catch (IOException cause) when (IsLocked(cause))
        {
            return null;
        }
        catch (Exception cause) when (StoreFaults.IsFault(cause))
        {
            throw StoreFaults.Explain(folder, cause);
        }
    }

    public bool IsAttended(string campaign, string engineVersion)
    {
        try
        {
            File.OpenHandle(PathOf(campaign), share: FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception cause) when (StoreFaults.IsFault(cause))
        {
            return IsLocked(cause);
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, or Windows' sharing violation.</summary>
    private static bool IsLocked(Exception cause) => cause.HResult is 11 or 35 or unchecked((int)0x80070020);

    private string PathOf(string campaign) => Path.Combine(folder, campaign + ".lock");
}
