namespace FrrGrid.Formats;

/// <summary>
/// A file that appears whole on <see cref="Commit"/>, or not at all. An earlier file of that name stays until then.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string _target;
    private readonly string? _draft;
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
            _target = Path.GetFullPath(path);
            if (!IsDevice(_target) && new FileInfo(_target).LinkTarget is not null)
            {
                // A symbolic link stays, and the file behind it is replaced.
                _target = File.ResolveLinkTarget(_target, returnFinalTarget: true)!.FullName;
            }

            if (IsDevice(_target))
            {
                _stream = new FileStream(_target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 1 << 16);
                return;
            }

            var folder = Directory.CreateDirectory(Path.GetDirectoryName(_target)!);
            _draft = Path.Combine(folder.FullName, $".{Guid.NewGuid():N}.tmp");
            _stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16);
            AppDomain.CurrentDomain.ProcessExit += DeleteDraft;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CannotWrite(error);
        }
    }

    /// <summary>Leave it open: <see cref="Commit"/> closes it.</summary>
    public Stream Stream => _stream;

    /// <summary>False for a device, which is written as it goes.</summary>
    public bool IsFile => _draft is not null;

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
            if (_draft is not null)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(_target))
                {
                    File.SetUnixFileMode(_draft, File.GetUnixFileMode(_target));
                }

                File.Move(_draft, _target, overwrite: true);
            }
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
            AppDomain.CurrentDomain.ProcessExit -= DeleteDraft;
            DeleteDraft(this, EventArgs.Empty);
        }
    }

    /// <summary>Such as /dev/null and /dev/stdout, which a rename would replace.</summary>
    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private void DeleteDraft(object? sender, EventArgs arguments)
    {
        if (File.Exists(_draft))
        {
            File.Delete(_draft);
        }
    }

    private InputException CannotWrite(Exception error) => new($"{_path}: cannot write the file. {error.Message}", error);
}
