using FrrGrid.Formats.Networks;
using FrrGrid.Formats.Text;

namespace FrrGrid.Formats;

/// <summary>Reads a network in any supported format, chosen by the file's content. A tables file gives its network.</summary>
public static class NetworkFile
{
    /// <summary>Reads the network in the file at <paramref name="path"/>.</summary>
    /// <exception cref="InputException">It cannot be read, or holds no valid network.</exception>
    public static Network Read(string path, NetworkReadOptions? options = null) =>
        InputFile.Read(path, options, NetworkFormats.Read);

    /// <summary>
    /// Reads a network and leaves the stream open. <paramref name="fileName"/> names the network, and the place in messages.
    /// </summary>
    /// <exception cref="InputException">The stream holds no valid network.</exception>
    public static Network Read(Stream stream, string fileName, NetworkReadOptions? options = null) =>
        NetworkFormats.Read(new(stream, fileName, options));

    /// <summary>Writes GML that reads back as the same network, and leaves the stream open.</summary>
    internal static void WriteGml(Network network, Stream stream) => GmlWriter.Write(network, stream);
}
