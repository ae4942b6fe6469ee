using FrrGrid.Testing;
using PuppeteerSharp;

namespace FrrGrid.Browser.Tests;

internal static class Chromium
{
    /// <summary>The one on the search path, headless and without its background traffic.</summary>
    public static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new()
    {
        ExecutablePath = Prerequisite.Program("chromium"),
        DefaultViewport = new() { Width = 1360, Height = 800 },
        Timeout = 120_000,

        // Chromium refuses to start as root with its sandbox on.
        Args = ["--disable-gpu", "--disable-quic", "--disable-component-update",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
    });
}
