namespace FrrGrid.Formats.Tests;

public class AtomicFileTests
{
    [Fact]
    public void A_write_that_fails_leaves_the_earlier_file_and_nothing_else()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.Write("tables.json", "earlier");

        Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new InputException("stopped");
        }));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Path))));
    }

    [SkippableFact]
    public void A_symbolic_link_stays_and_its_target_is_replaced()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a symbolic link needs a privilege there.");
        using var scratch = new ScratchFolder();
        var target = scratch.Write("v1.json", "earlier");
        var link = File.CreateSymbolicLink(scratch.PathOf("current.json"), "v1.json").FullName;

        AtomicFile.Write(link, stream => stream.Write("later"u8));

        Assert.Equal("later", File.ReadAllText(target));
        Assert.Equal("v1.json", new FileInfo(link).LinkTarget);
    }
}
