using System.Buffers;
using System.Collections.Concurrent;
using MimeKit;
using SmtpServer;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace Tandem.Tests;

public sealed class AlertTests
{
    private const string Secret = "whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3ODlhYmNkZWY=";

    [Fact]
    public async Task A_storm_becomes_one_capped_digest_on_every_channel()
    {
        await using var hook = await TargetServer.StartAsync(number => number == 1 ? 500 : 200);
        await using var slack = await TargetServer.StartAsync();
        var mailbox = new Mailbox();
        var port = Ports.Next();
        var services = new SmtpServer.ComponentModel.ServiceProvider();
        services.Add(mailbox);
        var smtp = new SmtpServer.SmtpServer(
            new SmtpServerOptionsBuilder()
                .ServerName("localhost")
                .Endpoint(at => at.Endpoint(new(System.Net.IPAddress.Loopback, port)))
                .Build(),
            services
        );
        _ = smtp.StartAsync(TestContext.Current.CancellationToken);
        string[] alerts =
        [
            "Interval=1h",
            $"WebhookUrl={hook.Url}/path-is-secret",
            $"WebhookSecret={Secret}",
            $"SlackUrl={slack.Url}",
            "Email:Host=127.0.0.1",
            $"Email:Port={port}",
            "Email:Security=none",
            "Email:From=tandem@example.com",
            "Email:To=ops@example.com",
        ];
        await using var node = await Node.StartAsync([.. alerts.Select(setting => $"Errors:Alerts:{setting}")]);
        await node.PostAsync(
            "/api/errors",
            Enumerable
                .Range(0, 10_000)
                .Select(n => new
                {
                    type = $"E{n % 500}",
                    message = "<!channel> broke\r\nBcc: x@example.com",
                    service = "storm",
                })
        );

        await node.CountedAsync("storm", 10_000);
        await Eventually(() => hook.Requests.Count == 2 && slack.Requests.Count == 1 && mailbox.Messages.Count == 1);
        smtp.Shutdown();
        var signed = hook.Requests[1];
        var mail = mailbox.Messages.Single();
        Assert.Equal(
            new StandardWebhooks.StandardWebhook(Secret).Sign(
                signed.Headers["webhook-id"],
                DateTimeOffset.FromUnixTimeSeconds(Numbers.ParseId(signed.Headers["webhook-timestamp"])!.Value),
                signed.Body
            ),
            signed.Headers["webhook-signature"]
        );
        Assert.Equal(
            (500, 20),
            ((int)JsonNode.Parse(signed.Body)!["total"]!, JsonNode.Parse(signed.Body)!["patterns"]!.AsArray().Count)
        );
        Assert.Matches("(?s)&lt;!channel&gt;.* and 480 more", slack.Requests[0].Body);
        Assert.Equal(("500 error patterns need attention", 0), (mail.Subject, mail.Bcc.Count));
        Assert.DoesNotContain("path-is-secret", await node.Database.DumpAsync() + string.Concat(node.Log));
    }

    [Fact]
    public async Task Regressions_and_spikes_alert_and_warnings_do_not()
    {
        await using var hook = await TargetServer.StartAsync();
        await using var node = await Node.StartAsync(
            "Errors:Alerts:Interval=1s",
            $"Errors:Alerts:WebhookUrl={hook.Url}",
            $"Errors:Alerts:WebhookSecret={Secret}"
        );
        await node.PostAsync(
            "/api/errors",
            new[] { "warning", "error" }.Select(severity => new
            {
                type = "Error",
                message = $"An {severity}",
                service = "s",
                severity,
                occurredAt = DateTimeOffset.UtcNow.AddHours(-5),
            })
        );
        var id = await ExpectAsync(1, "new");
        await node.PostAsync($"/api/errors/patterns/{id}/resolve");
        await node.ReportAsync("s", "An error");
        await ExpectAsync(2, "regressed");
        await node.ReportAsync("s", [.. Enumerable.Repeat("An error", 50)]);
        await ExpectAsync(3, "spiking");

        async Task<string> ExpectAsync(int number, string reason)
        {
            await Eventually(() => hook.Requests.Count == number);
            var listed = Assert.Single(JsonNode.Parse(hook.Requests[^1].Body)!["patterns"]!.AsArray())!;
            Assert.Equal(reason, (string?)listed["reason"]);
            return (string)listed["id"]!;
        }
    }

    [Fact]
    public async Task A_pattern_alerts_again_at_ten_times_its_events_or_users_and_warnings_alert_as_a_flood()
    {
        await using var hook = await TargetServer.StartAsync();
        await using var node = await Node.StartAsync(
            "Errors:Alerts:Interval=1s",
            $"Errors:Alerts:WebhookUrl={hook.Url}",
            $"Errors:Alerts:WebhookSecret={Secret}"
        );

        await ReportAsync("error", events: 2);
        await ExpectAsync(1, "new", count: 2);
        await ReportAsync("error", events: 17);
        await ReportAsync("warning", events: 50);
        await node.CountedAsync("s", 69);
        await ReportAsync("error", events: 1);
        await ExpectAsync(2, "escalating", count: 20);
        await ReportAsync("error", events: 10, hasUsers: true);
        await ExpectAsync(3, "escalating", count: 30);
        await ReportAsync("warning", events: 450);
        await ExpectAsync(4, "flood", count: 500);

        Task ReportAsync(string severity, int events, bool hasUsers = false) =>
            node.PostAsync(
                "/api/errors",
                Enumerable
                    .Range(0, events)
                    .Select(number => new
                    {
                        type = severity,
                        message = "No",
                        service = "s",
                        severity,
                        user = hasUsers ? $"{number}" : null,
                    })
            );

        async Task ExpectAsync(int number, string reason, int count)
        {
            await Eventually(() => hook.Requests.Count == number);
            var listed = Assert.Single(JsonNode.Parse(hook.Requests[^1].Body)!["patterns"]!.AsArray())!;
            Assert.Equal((reason, count), ((string?)listed["reason"], (int)listed["count"]!));
        }
    }

    [Fact]
    public async Task The_least_severity_that_alerts_is_a_setting()
    {
        await using var slack = await TargetServer.StartAsync();
        await using var node = await Node.StartAsync(
            "Errors:Alerts:MinimumSeverity=warning",
            $"Errors:Alerts:SlackUrl={slack.Url}"
        );

        await node.PostAsync("/api/errors", """{"type": "Timeout", "message": "Too slow", "severity": "warning"}""");

        await Eventually(() => slack.Requests.Count == 1);
        Assert.Contains("new, warning", slack.Requests[0].Body);
    }

    private sealed class Mailbox : MessageStore
    {
        public ConcurrentQueue<MimeMessage> Messages { get; } = new();

        public override async Task<SmtpResponse> SaveAsync(
            ISessionContext context,
            IMessageTransaction transaction,
            ReadOnlySequence<byte> buffer,
            CancellationToken cancellationToken
        )
        {
            Messages.Enqueue(await MimeMessage.LoadAsync(new MemoryStream(buffer.ToArray()), cancellationToken));
            return SmtpResponse.Ok;
        }
    }
}
