using PuppeteerSharp;

namespace FrrGrid.Browser.Tests;

[CollectionDefinition(nameof(SharedBrowser))]
public sealed class InOneBrowser : ICollectionFixture<SharedBrowser>;

/// <summary>One browser for all tests. It starts on first use, so that without Chromium the tests skip.</summary>
public sealed class SharedBrowser : IAsyncLifetime
{
    private IBrowser? _browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    internal async Task<Tab> OpenAsync(string address)
    {
        _browser ??= await Chromium.LaunchAsync();
        var tab = new Tab(await _browser.NewPageAsync(), address.Split('#')[0]);
        await tab.Page.GoToAsync(address);
        return tab;
    }
}
