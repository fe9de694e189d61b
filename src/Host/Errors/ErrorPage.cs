namespace Tandem.Host;

internal static class ErrorPage
{
    public static Task WriteAsync(HttpContext context, Problem problem) =>
        Page.WriteAsync(
            context,
            problem.Title,
            $"""
            <p>{problem.Message} {problem.Help}</p>
            {(
                problem.Detail == problem.Message
                    ? (Markup?)null
                    : Markup.Of($"""<p class="quiet" lang="en">{problem.Detail}</p>""")
            )}
            {(problem.Stack is null ? (Markup?)null : Markup.Of($"<p>{problem.Hint}</p><pre>{problem.Stack}</pre>"))}
            <p class="quiet">{Numbers.Text(problem.Status)} · {problem.Code} · {problem.ErrorId?.ToString()
                ?? problem.TraceId}</p>
            """,
            problem.Language
        );
}
