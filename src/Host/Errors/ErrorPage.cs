namespace Tandem.Host;

/// <summary>Shows a problem reply to a browser as a page.</summary>
internal static class ErrorPage
{
    public static Task WriteAsync(HttpContext context, Problem problem)
    {
        Markup? detail = null;
        if (problem.Detail != problem.Message)
        {
            detail = Markup.Of($"""<p class="quiet" lang="en">{problem.Detail}</p>""");
        }

        Markup? stack = null;
        if (problem.Stack is not null)
        {
            stack = Markup.Of($"<p>{problem.Hint}</p><pre>{problem.Stack}</pre>");
        }

        var reference = problem.ErrorId?.ToString() ?? problem.TraceId;
        Markup content = $"""
            <p>{problem.Message} {problem.Help}</p>
            {detail}
            {stack}
            <p class="quiet">{Numbers.Format(problem.Status)} · {problem.Code} · {reference}</p>
            """;
        return Page.WriteAsync(context, problem.Title, content, problem.Language);
    }
}
