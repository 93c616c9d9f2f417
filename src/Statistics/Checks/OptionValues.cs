namespace DoseGrain.Statistics;

/// <summary>Typed access to the options from which a criterion or response is built.</summary>
internal static class OptionValues
{
    extension(IReadOnlyDictionary<string, object> options)
    {
        public T Get<T>(string name) => (T)options[name];

        public T Get<T>(string name, T fallback) => options.TryGetValue(name, out object? value) ? (T)value : fallback;

        public IReadOnlyList<double>? Numbers(string name) => options.Get<IReadOnlyList<double>?>(name, null);
    }
}
