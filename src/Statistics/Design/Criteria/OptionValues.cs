namespace DoseGrain.Statistics;

/// <summary>Typed access to the options that <see cref="CriterionKind.Create"/> receives.</summary>
internal static class OptionValues
{
    extension(IReadOnlyDictionary<string, object> options)
    {
        public T Get<T>(string name) => (T)options[name];

        public T Get<T>(string name, T fallback) => options.TryGetValue(name, out object? value) ? (T)value : fallback;

        public IReadOnlyList<double>? Numbers(string name) => options.Get<IReadOnlyList<double>?>(name, null);
    }
}
