using FluentMigrator;
using Microsoft.Extensions.Options;
using Tandem.Migrations;

namespace Tandem.Tests;

/// <summary>Migrations whose Up and Down a test supplies through the app's services.</summary>
public abstract class ScriptedMigration(IOptions<ScriptedMigration.Script> script) : Migration, ISafelyReversible
{
    public override void Up() => script.Value.Up(this);

    public override void Down() => script.Value.Down(this);

    public static Action<Migration> Sql(string sql) => migration => migration.Execute.Sql(sql);

    public static Type Choose(bool inTransaction) => inTransaction ? typeof(InTransaction) : typeof(WithoutTransaction);

    public static ServiceProvider Services(Action<Migration>? up = null, Action<Migration>? down = null) =>
        new ServiceCollection()
            .AddSingleton(Options.Create(new Script { Up = up ?? (_ => { }), Down = down ?? (_ => { }) }))
            .BuildServiceProvider();

    public sealed class Script
    {
        public Action<Migration> Up { get; init; } = _ => { };

        public Action<Migration> Down { get; init; } = _ => { };
    }

    [Migration(35)]
    public sealed class InTransaction(IOptions<Script> script) : ScriptedMigration(script);

    [Migration(35, TransactionBehavior.None)]
    public sealed class WithoutTransaction(IOptions<Script> script) : ScriptedMigration(script);
}
