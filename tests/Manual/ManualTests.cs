namespace Tandem.Tests;

public sealed class ManualTests
{
    /// <summary>The pages that have steps, or those of them whose name has TANDEM_PAGE in it.</summary>
    public static TheoryData<string> Pages { get; } =
    [
        .. ManualPage
            .All.Where(page =>
                page.Contains(Environment.GetEnvironmentVariable("TANDEM_PAGE") ?? "", StringComparison.Ordinal)
            )
            .Where(page => ManualPage.StepsOf(page).Count > 0),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task A_reader_who_follows_a_page_sees_what_it_shows(string page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands are for bash.");
        await using var reader = new ManualReader();
        foreach (var step in ManualPage.StepsOf(page))
        {
            await reader.FollowAsync(step);
        }
    }

    [Theory]
    [InlineData("{ \"id\": 1 }", "{\"id\":1}", true)]
    [InlineData("{\"id\": 1, …}", "{\"id\":1,\"state\":\"queued\"}", true)]
    [InlineData("at 2030-01-31T09:00:00Z", "at 2031-02-01T10:11:12.345Z", true)]
    [InlineData("{\"id\": 1}", "{\"id\":2}", false)]
    [InlineData("{\"id\": 1}", "{\"id\":1} and more", false)]
    public void Output_may_differ_only_in_spacing_times_and_elided_parts(string shown, string actual, bool matches) =>
        Assert.Equal(matches, ShownOutput.Matches(shown, actual));
}
