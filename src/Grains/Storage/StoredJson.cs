using Orleans.Storage;

namespace DoseGrain.Grains;

/// <summary>The one type of state that storage providers see, so that they all hold the very same bytes.</summary>
internal sealed class StoredJson
{
    public ReadOnlyMemory<byte> Utf8 { get; init; }
}

internal sealed class StoredJsonSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(((StoredJson)(object)input!).Utf8);

    public T Deserialize<T>(BinaryData input) => (T)(object)new StoredJson { Utf8 = input.ToMemory() };
}
