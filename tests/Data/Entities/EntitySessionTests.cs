namespace Tandem.Tests;

public sealed class EntitySessionTests
{
    [Fact]
    public async Task A_session_has_one_instance_per_row_and_writes_only_what_has_changed()
    {
        await using var node = await BookstoreNode.StartAsync();
        var book = new Book
        {
            Title = "Emma",
            Genre = Genre.Poetry,
            Published = new(1815, 12, 23),
            Tags = ["old"],
            Extra = "{}",
        };
        await node.InSessionAsync((session, _) => session.SaveAsync(book));

        using var profile = QueryProfile.Start();
        await node.InSessionAsync(
            async (session, _) =>
            {
                var found = (await session.FindAsync<Book>(1))!;
                Assert.Equivalent(book, found);
                Assert.Same(found, await session.FindByAsync<Book>(other => other.Title == "Emma"));
                Assert.Equal(
                    (EntityStatus.Unchanged, EntityStatus.Detached),
                    (session.EntryOf(found).State, session.EntryOf(book).State)
                );

                found.Tags[0] = "classic";
                found.Events.Add(new EventTests.OrderPaid(5));
                Assert.Equal(["Tags"], Assert.Single(session.Entries).ChangedProperties);
            }
        );
        Assert.Matches(
            "SET \"tags\" = \\S+, \"updated_at\" = \\S+, \"version\" = ",
            Assert.Single(profile.Queries, query => query.Sql.StartsWith("UPDATE", StringComparison.Ordinal)).Sql
        );
        Assert.Equal("5", (await node.GetAsync("/api/events"))["items.0.data.total"]);

        // The first instance is a version behind by now.
        book.Title = "Stale";
        Assert.Equal(
            ErrorCodes.EntityConflict,
            (
                await Assert.ThrowsAsync<TandemException>(() =>
                    node.InSessionAsync((session, _) => session.SaveAsync(book))
                )
            ).Code
        );
        book.Title = "Merged";
        book.Version = 1;
        await node.InSessionAsync(
            async (session, work) =>
            {
                var merged = await session.MergeAsync(book);
                Assert.Equal(
                    (false, EntityStatus.Modified),
                    (ReferenceEquals(book, merged), session.EntryOf(merged).State)
                );
                await work.CommitAsync();
                merged.Title = "Forgotten";
                session.Detach(merged);
            }
        );
        Assert.Equal("Merged 2", await node.Database.ScalarAsync<string>("SELECT title || ' ' || version FROM books"));

        await node.InSessionAsync(
            async (session, _) =>
            {
                session.Delete((await session.FindAsync<Book>(1))!);
                Assert.Null(await session.FindAsync<Book>(1));
            }
        );
        Assert.Equal(0, await node.Database.CountAsync("books"));
    }

    [Fact]
    public async Task A_transaction_reads_anew_what_was_loaded_before_it()
    {
        await using var node = await BookstoreNode.StartAsync();
        await node.InSessionAsync((session, _) => session.SaveAsync(new Author { Name = "A" }));
        await node.InSessionAsync(
            async (session, work) =>
            {
                var before = (await session.Query<Author>().ToListAsync())[0];
                await node.Database.Sql.ExecuteAsync("UPDATE authors SET name = name || 'B'");
                await work.RunAsync(
                    async () => (await session.FindAsync<Author>(before.Id))!.Name += "C",
                    new() { Isolation = System.Data.IsolationLevel.Serializable }
                );
                Assert.Equal("ABC", before.Name);
            }
        );
        Assert.Equal("ABC", await node.Database.ScalarAsync<string>("SELECT name FROM authors"));
    }

    [Fact]
    public async Task A_repeated_attempt_inserts_the_same_entity_again()
    {
        await using var node = await BookstoreNode.StartAsync();
        var book = new Book { Title = "Emma" };
        var attempts = 0;
        await node.InSessionAsync(
            (session, work) =>
                work.RunAsync(
                    async () =>
                    {
                        await session.SaveAsync(book);
                        await work.ExecuteAsync(
                            ++attempts == 1 ? "DO $$ BEGIN RAISE serialization_failure; END $$" : "SELECT 1"
                        );
                    },
                    new() { MaxAttempts = 2 }
                )
        );
        Assert.Equal([book.Id], await node.Database.Sql.QueryAsync<long>("SELECT id FROM books"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_detached_entity_without_timestamps_leaves_the_stored_ones_in_order(bool merges)
    {
        await using var node = await BookstoreNode.StartAsync();
        await node.Database.Sql.ExecuteAsync(
            "CREATE TABLE memos (id int PRIMARY KEY, text text, created_at timestamptz, updated_at timestamptz); INSERT INTO memos VALUES (7, 'old', '2020-01-01Z', '2020-01-01Z')"
        );
        var memo = new Memo { Id = 7, Text = "new" };
        await node.InSessionAsync((session, _) => merges ? session.MergeAsync(memo) : session.SaveAsync(memo));
        Assert.Equal(
            1,
            await node.Database.CountAsync(
                "memos WHERE text = 'new' AND created_at = '2020-01-01Z' AND updated_at > created_at"
            )
        );
    }

    [Fact]
    public async Task A_repeated_attempt_saves_a_prepared_entity_as_the_first_would_have()
    {
        await using var node = await BookstoreNode.StartAsync();
        await node.Database.Sql.ExecuteAsync(
            "CREATE TABLE memos (id int PRIMARY KEY, text text, created_at timestamptz, updated_at timestamptz); INSERT INTO memos VALUES (7, 'old', '2020-01-01Z', '2020-01-01Z')"
        );
        var book = new Book { Events = { new EventTests.OrderPaid(5) } };
        var memo = new Memo { Id = 7, Text = "new" };
        var attempts = 0;
        await node.InSessionAsync(
            (session, work) =>
                work.RunAsync(
                    async () =>
                    {
                        await session.SaveAsync(book);
                        await session.SaveAsync(memo);
                        if (++attempts == 1)
                        {
                            work.BeforeCommit(new("DO 'BEGIN RAISE serialization_failure; END'"));
                            work.OnTransactionEnded += () =>
                                node.Database.Sql.Execute("UPDATE memos SET updated_at = '2021-01-01Z'");
                        }
                    },
                    new() { MaxAttempts = 2 }
                )
        );
        Assert.Equal((2, 1), (attempts, (await node.GetAsync("/api/events")).Items.Count));
        Assert.Equal(1, await node.Database.CountAsync("memos WHERE text = 'new' AND updated_at > '2021-01-01Z'"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_entity_that_is_written_and_forgotten_leaves_memory_and_its_events_stay(bool isDeleted)
    {
        await using var node = await BookstoreNode.StartAsync();
        await node.InSessionAsync(
            async (session, _) =>
            {
                var book = await ImportAsync(session);
                await Eventually(() =>
                {
                    GC.Collect();
                    return !book.IsAlive;
                });
            }
        );
        Assert.Single((await node.GetAsync("/api/events")).Items);

        async Task<WeakReference> ImportAsync(EntitySession session)
        {
            var book = new Book { Events = { new EventTests.OrderPaid(5) } };
            await session.SaveAsync(book);
            if (isDeleted)
            {
                session.Delete(book);
                await session.FlushAsync();
            }

            session.Clear();
            return new(book);
        }
    }

    [Fact]
    public async Task An_entity_can_raise_an_event_after_its_row_has_gone()
    {
        await using var node = await BookstoreNode.StartAsync();
        await node.InSessionAsync(
            async (session, _) =>
            {
                var book = new Book();
                await session.SaveAsync(book);
                session.Delete(book);
                await session.FlushAsync();
                book.Events.Add(new EventTests.OrderPaid(5));
            }
        );
        Assert.Single((await node.GetAsync("/api/events")).Items);
    }

    [Fact]
    public async Task An_insert_stays_prepared_whichever_of_its_values_are_null()
    {
        await using var node = await BookstoreNode.StartAsync();
        await node.Database.Sql.ExecuteAsync(
            "CREATE TABLE loans (id serial PRIMARY KEY, genre smallint, shelves integer[], note text, extra jsonb, due timestamptz, back timestamptz, fine numeric, scan bytea)"
        );
        await node.InSessionAsync(
            async (session, work) =>
            {
                await InsertTwoWaysAsync();
                var before = await InsertTwoWaysAsync();
                Assert.Equal(before + 2, await InsertTwoWaysAsync());

                async Task<long> InsertTwoWaysAsync()
                {
                    await session.SaveAsync(
                        new Loan
                        {
                            Genre = Genre.Poetry,
                            Shelves = [1],
                            Note = "",
                            Extra = "{}",
                            Due = DateTimeOffset.Now,
                            Back = DateTime.UtcNow,
                            Fine = 1,
                            Scan = [1],
                        }
                    );
                    await session.SaveAsync(new Loan());
                    return await work.FirstOrDefaultAsync<long>(
                        "SELECT generic_plans + custom_plans FROM pg_prepared_statements WHERE statement LIKE 'INSERT INTO %loans%'"
                    );
                }
            }
        );
        Assert.Equal(
            3,
            await node.Database.CountAsync(
                "loans WHERE num_nulls(genre, shelves, note, extra, due, back, fine, scan) = 8"
            )
        );
    }

    [Fact]
    public void A_property_that_cannot_be_a_column_is_named()
    {
        Assert.Contains(
            "'end' cannot name a column",
            Assert.Throws<ArgumentException>(() => new EntityMap(typeof(Shift), ValueJson.Default)).Message
        );
    }

    [Fact]
    public async Task A_savepoint_undoes_its_entities_and_their_events()
    {
        await using var node = await BookstoreNode.StartAsync();
        await node.InSessionAsync(
            async (session, work) =>
            {
                var book = new Book { Title = "Kept" };
                session.Add(book);
                await Assert.ThrowsAsync<TimeoutException>(() =>
                    work.NestAsync(async () =>
                    {
                        book.Title = "Undone";
                        book.Events.Add(new EventTests.OrderPaid(1));
                        await work.NestAsync(() => session.SaveAsync(new Book { Title = "Undone too" }));
                        throw new TimeoutException();
                    })
                );
                Assert.Equal(("Kept", 0), (book.Title, book.Version));
                book.Pages = 7;
            }
        );
        Assert.Equal(["Kept 7"], await node.Database.Sql.QueryAsync<string>("SELECT title || ' ' || pages FROM books"));
        Assert.Empty((await node.GetAsync("/api/events")).Items);
    }

    [Fact]
    public async Task A_cached_find_costs_no_query_until_any_node_writes()
    {
        await using var node = await BookstoreNode.StartAsync();
        await using var peer = await node.StartPeerAsync();
        var author = new Author { Name = "Austen" };
        await peer.InSessionAsync((session, _) => session.SaveAsync(author));
        async Task<(string? Name, int Queries)> FindAsync(Node on)
        {
            using var profile = QueryProfile.Start();
            return (
                (await on.CommitAsync((EntitySession session) => session.FindAsync<Author>(author.Id)))?.Name,
                profile.Count
            );
        }

        await Eventually(() => FindAsync(node), found => found == ("Austen", 0));
        await Eventually(() => FindAsync(peer), found => found == ("Austen", 0));
        author.Name = "Brontë";
        await peer.InSessionAsync((session, _) => session.SaveAsync(author));
        Assert.Equal("Brontë", (await FindAsync(peer)).Name);
        await Eventually(() => FindAsync(node), found => found == ("Brontë", 0));
        await peer.InSessionAsync((session, _) => session.Query<Author>().DeleteAsync());
        await Eventually(() => FindAsync(node), found => found.Name is null);
    }

    [Fact]
    public async Task A_relation_takes_one_query_for_a_list_and_Development_warns_of_one_per_item()
    {
        await using var node = await BookstoreNode.StartAsync(
            new() { Environment = "Development", Map = app => app.MapGet("/slow", OneByOneAsync).WithTandem() }
        );
        var authors = Enumerable.Range(0, 12).Select(n => new Author { Name = $"a{n}" }).ToList();
        await node.InSessionAsync(
            async (session, _) =>
            {
                await session.InsertAllAsync(authors);
                await session.InsertAllAsync(
                    authors.Concat(authors[..1]).Select(author => new Book { AuthorId = author.Id }).Append(new())
                );
            }
        );
        await node.InSessionAsync(
            async (session, _) =>
            {
                using var profile = QueryProfile.Start();
                var all = await session.Query<Author>().OrderBy(author => author.Name).ToListAsync();
                await session.LoadManyAsync(all, author => author.Books, book => book.AuthorId);
                await session.LoadOneAsync(all[0].Books, book => book.Author, book => book.AuthorId);
                Assert.Equal((3, 2, 13), (profile.Count, all[0].Books.Count, all.Sum(author => author.Books.Count)));
                Assert.Same(all[0], all[0].Books[1].Author);
                Assert.InRange(profile.Slowest!.Longest, TimeSpan.FromTicks(1), profile.Time);
            }
        );

        (await node.GetAsync("/slow")).AssertStatus(200);
        await Eventually(() =>
            node.Log.Any(line => line.Contains("GET /slow sent the same query 12 times", StringComparison.Ordinal))
        );
        Assert.Equal("20", (await node.GetAsync("/health"))["pool.max"]);
        Assert.NotEqual("0", (await node.GetAsync("/health"))["pool.idle"]);
        Assert.Null((await node.WithToken(null).GetAsync("/health")).AssertStatus(200)["pool"]);
        Assert.Contains("db_client_connection_pool_name=\"shared\"", (await node.GetAsync("/metrics")).Text);

        static async Task OneByOneAsync(EntitySession session)
        {
            foreach (var author in await session.Query<Author>().ToListAsync())
            {
                await session.LoadManyAsync([author], owner => owner.Books, book => book.AuthorId);
            }
        }
    }

    private sealed class Memo
    {
        public int Id { get; set; }

        public string Text { get; set; } = "";

        public DateTimeOffset CreatedAt { get; set; }

        public DateTimeOffset UpdatedAt { get; set; }
    }

    private sealed class Loan
    {
        public int Id { get; set; }

        public Genre? Genre { get; set; }

        public int[]? Shelves { get; set; }

        public string? Note { get; set; }

        [System.ComponentModel.DataAnnotations.Schema.Column(TypeName = "jsonb")]
        public string? Extra { get; set; }

        public DateTimeOffset? Due { get; set; }

        public DateTime? Back { get; set; }

        public decimal? Fine { get; set; }

        public byte[]? Scan { get; set; }
    }

    private sealed record Shift(int Id, DateTimeOffset End);
}
