namespace Tandem.Migrations;

/// <summary>Lets <c>migrate down</c> roll a migration back. It still refuses a rollback that would lose data.</summary>
public interface ISafelyReversible;
