using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Tandem.Host;
using Tandem.Jobs;

const string Page = """
    <!doctype html>
    <title>Export</title>
    <button id="start">Export the orders</button>
    <progress id="bar" max="100" value="0"></progress>
    <p id="note" role="status"></p>
    <script type="module">
      const start = document.getElementById('start');
      const bar = document.getElementById('bar');
      const note = document.getElementById('note');

      function finish(text) {
        note.textContent = text;
        start.disabled = false;
      }

      async function fetchJson(url, options) {
        const reply = await fetch(url, options);
        if (!reply.ok) throw new Error(`The server answered ${reply.status}.`);
        return reply.json();
      }

      function follow(id) {
        const stream = new EventSource(`/api/stream?topics=job:${id}`);
        stream.addEventListener('job', (frame) => {
          const job = JSON.parse(frame.data);
          bar.value = job.progress?.percent ?? 0;
          note.textContent = job.progress?.message ?? job.state;
          if (['succeeded', 'failed', 'cancelled'].includes(job.state)) {
            stream.close();
            finish(`Export ${job.state}.`);
          }
        });
        stream.onerror = () => {
          // After a lost connection the browser reconnects. After a refusal it does not.
          if (stream.readyState === EventSource.CLOSED) finish('Cannot follow the export.');
        };
      }

      start.onclick = async () => {
        start.disabled = true;
        try {
          const { header, token } = await fetchJson('/api/antiforgery');
          const { id } = await fetchJson('/exports', { method: 'POST', headers: { [header]: token } });
          follow(id);
        } catch (error) {
          finish(error.message);
        }
      };
    </script>
    """;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddAuthentication("Cookies").AddCookie(cookie => cookie.LoginPath = "/demo-sign-in");
builder.AddTandem(tandem => tandem.GrantPermissions(user => user.IsInRole("staff") ? ["jobs:read:exports"] : []));

var app = builder.Build();
app.MapTandem();
app.MapGet("/export", () => Results.Content(Page, "text/html")).RequireAuthorization();
app.MapPost("/exports", StartExportAsync).WithTandem().RequireAuthorization(policy => policy.RequireRole("staff"));
app.MapGet("/demo-sign-in", SignInAsync);
return await app.RunTandemAsync(args);

static async Task<IResult> StartExportAsync(IJobs jobs)
{
    var id = await jobs.EnqueueAsync(new ExportOrders(Pages: 5));
    return Results.Accepted(value: new { id });
}

// A stand-in for your app's own sign-in. It lets anyone in.
static async Task SignInAsync(HttpContext context)
{
    Claim[] claims = [new(ClaimTypes.NameIdentifier, "demo"), new(ClaimTypes.Role, "staff")];
    await context.SignInAsync(new ClaimsPrincipal(new ClaimsIdentity(claims, "Cookies")));
    context.Response.Redirect("/export");
}

[Job("export-orders", Queue = "exports")]
public record ExportOrders(int Pages);

public class ExportOrdersHandler : IJobHandler<ExportOrders>
{
    public async Task HandleAsync(ExportOrders args, JobContext job, CancellationToken cancellationToken)
    {
        for (var page = 1; page <= args.Pages; page++)
        {
            await Task.Delay(400, cancellationToken); // The real work goes here.
            await job.ReportProgressAsync(100.0 * page / args.Pages, $"Page {page} of {args.Pages}");
        }
    }
}
