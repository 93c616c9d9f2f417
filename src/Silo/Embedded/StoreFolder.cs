using DoseGrain.Grains;

namespace DoseGrain.Silo;

/// <summary>A store on this machine: a folder that any number of processes may use at once.</summary>
internal sealed class StoreFolder : IDisposable
{
    private readonly SqliteGrainStorage storage;

    private StoreFolder(string path, bool create)
    {
        storage = new SqliteGrainStorage(StoreDatabase.Open(path, create), path);
        Store = new CampaignStore(storage);
        Claims = new FileClaims(path);
    }

    /// <summary>In the user's data folder.</summary>
    public static string DefaultPath => Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "dosegrain");

    public CampaignStore Store { get; }

    public ICampaignClaims Claims { get; }

    /// <summary>The campaigns, reached without starting a silo.</summary>
    public StoredCampaigns Campaigns => new(new CampaignArchive(Store, Claims));

    /// <summary>Opens a store to run campaigns in, and makes it if there is none.</summary>
    public static StoreFolder Create(string path) => new(Path.GetFullPath(path), create: true);

    /// <summary>Opens a store, also a read-only one. Where there is none, it reads as empty and none is made.</summary>
    public static StoreFolder Open(string path) => new(Path.GetFullPath(path), create: false);

    public void Dispose() => storage.Dispose();
}
