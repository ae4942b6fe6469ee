using System.Collections.Concurrent;
using PuppeteerSharp;

namespace FrrGrid.Browser.Tests;

/// <summary>A page that remembers every console error, and every request for anything but itself.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _complaints = [];

    /// <param name="page">Not loaded yet.</param>
    /// <param name="home">What the addresses of its own requests start with.</param>
    public Tab(IPage page, string home)
    {
        Page = page;
        page.DefaultTimeout = 120_000;
        page.PageError += (_, error) => _complaints.Enqueue(error.Message);
        page.Console += (_, entry) => _complaints.Enqueue(entry.Message.Text);
        page.Request += (_, sent) =>
        {
            if (!((string[])[home, "data:", "blob:"]).Any(start => sent.Request.Url.StartsWith(start, StringComparison.Ordinal)))
            {
                _complaints.Enqueue($"Outside request: {sent.Request.Url}");
            }
        };
    }

    public IPage Page { get; }

    public IEnumerable<string> Complaints => _complaints;

    public Task<IElementHandle> WaitForAsync(string selector) => Page.WaitForSelectorAsync(selector, new() { Visible = true });

    /// <summary>Waits until the report has drawn the view that was last asked for.</summary>
    public Task SettleAsync() => WaitForAsync("#panel[aria-busy=false]");

    public Task UntilAsync(string condition) => Page.WaitForExpressionAsync(condition, new() { PollingInterval = 20 });

    public async Task ClickAsync(string selector)
    {
        await (await Page.WaitForSelectorAsync(selector)).ClickAsync();
        await SettleAsync();
    }

    public async Task<string> TextAsync(string selector) => string.Join('\n', await AllAsync(selector, "textContent"));

    /// <summary>A property, such as <c>dataset.out</c>, of each element that matches.</summary>
    public Task<string[]> AllAsync(string selector, string property) =>
        Page.EvaluateFunctionAsync<string[]>(
            $"selector => [...document.querySelectorAll(selector)].map(item => item.{property})", selector);

    public Task<string> AddressAsync() => Page.EvaluateExpressionAsync<string>("location.href");

    public ValueTask DisposeAsync() => Page.DisposeAsync();
}
