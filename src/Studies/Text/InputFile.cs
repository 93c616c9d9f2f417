namespace DoseGrain.Studies.Text;

internal static class InputFile
{
    /// <summary>
    /// Reads a file or pipe, and stops soon after the limit, so that an endless one cannot fill memory.
    /// </summary>
    /// <exception cref="InputException">It is absent or cannot be read.</exception>
    public static byte[] Read(string path, int limit)
    {
        try
        {
            // Excel keeps a file open for writing for as long as it shows it.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream(file.CanSeek ? (int)Math.Min(file.Length, limit + 1L) : 0);
            byte[] buffer = new byte[1 << 16];
            while (file.Read(buffer, 0, (int)Math.Min(buffer.Length, limit + 1L - bytes.Length)) is > 0 and int count)
            {
                bytes.Write(buffer, 0, count);
            }

            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: {Explain(path, failure)}", failure);
        }
    }

    private static string Explain(string path, Exception failure) => failure switch
    {
        _ when Directory.Exists(path) => "This is a folder. Name a file in it.",
        FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
            "There is no such file. Check its name and folder.",
        UnauthorizedAccessException => "You may not read this file. Check its permissions.",
        _ => $"The file cannot be read. {failure.Message}",
    };
}
