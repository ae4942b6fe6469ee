namespace FrrGrid.Formats;

/// <summary>A file that appears whole on <see cref="Commit"/>, or not at all. An earlier file of that name stays until then.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string _draft;
    private readonly FileStream _stream;

    public AtomicFile(string path)
    {
        _path = path;
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: this is a folder. Name a file to write.");
        }

        try
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            _draft = Path.Combine(folder.FullName, $".{Guid.NewGuid():N}.tmp");
            _stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CannotWrite(error);
        }
    }

    /// <summary>Leave it open: <see cref="Commit"/> closes it.</summary>
    public Stream Stream => _stream;

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    public void Commit()
    {
        try
        {
            _stream.Dispose();
            File.Move(_draft, _path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(error);
        }
    }

    public void Dispose()
    {
        try
        {
            _stream.Dispose();
        }
        finally
        {
            File.Delete(_draft);
        }
    }

    private InputException CannotWrite(Exception error) => new($"{_path}: cannot write the file. {error.Message}", error);
}
