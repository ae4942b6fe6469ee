namespace FrrGrid;

/// <summary>
/// Every value that was chosen by measuring. Each changes how fast an answer comes, or which of several right ones; none can make
/// a verdict wrong. Work is counted in the steps of <see cref="Budget"/>.
/// </summary>
internal static class Tuning
{
    /// <summary>For work that is finished even after the timeout: certifying and checking a proof, minimising a repair.</summary>
    public static readonly TimeSpan Overtime = TimeSpan.FromSeconds(30);

    /// <summary>How the work of verifying is estimated and cut into shards.</summary>
    public static class Verification
    {
        // Steps from one node at k=1. Each further failure multiplies them by the length of a detour.
        public const double StepsForOneFailure = 8;
        public const double DetourFactor = 1.5;
        public const int MostFailuresEstimated = 40;

        // About 20 ms: long beside a message, short enough to keep all workers busy to the end.
        public const double StepsPerShard = 1.5e6;
        public const int MostShardsPerWorker = 16;

        // What vector instructions gain the enumeration.
        public const int ScenariosAtOnce = 30;

        // When time runs out at k, each smaller k gets this much of it.
        public const double ShareOfTimeForFewerFailures = 0.25;
    }

    /// <summary>Verifying and deciding for any number of failures.</summary>
    public static class AnyFailures
    {
        // A smaller k is not worth treating as any number, even where it lets every link fail.
        public const int FewestFailures = 8;

        // How far branching goes before SAT takes over.
        public const long BranchingSteps = 100_000;
        public const int MostFailuresToBranchOn = 3;

        // After a failure is found: for all evidence, for each k in turn, and for a smaller failure set.
        public const long StepsForAllEvidence = 300_000;
        public const long StepsForEachLevel = 20_000_000;
        public const long StepsForFewerFailures = 20_000_000;

        // When none is: for the longest path.
        public const long StepsForLongestPath = 300_000;

        // The search for a certificate.
        public const long StepsToFindAClaw = 30_000_000;
        public const int MostTriplesPerHub = 120;

        // The search for a small minor that SAT can refute.
        public const int MinorsTried = 12;
        public const int MostLinksInMinor = 13;
        public const long StepsForEachMinor = 5_000_000;

        // Branching goes on this long after the timeout, to find small witnesses.
        public static readonly TimeSpan Overtime = TimeSpan.FromSeconds(1);
    }

    /// <summary>The SAT core. Intervals count conflicts.</summary>
    public static class Cdcl
    {
        // The unit of the Luby sequence of restarts.
        public const int RestartUnit = 100;

        // When half of the learnt clauses are dropped, and how much longer each next interval is.
        public const int FirstCleanUp = 2000;
        public const int CleanUpGrowth = 300;

        // How much of its weight a conflict keeps at the next one.
        public const double ActivityDecay = 0.92;

        // How many reasons deep a literal of a learnt clause is traced, to drop it.
        public const int DeepestMinimising = 30;
    }

    /// <summary>Trimming a refutation.</summary>
    public static class Proofs
    {
        // It is solved again while that leaves at most this share of its loops.
        public const double ShareWorthTrimming = 0.97;
        public const int MostTrimmingRounds = 5;
    }

    /// <summary>Improving arborescences by swaps.</summary>
    public static class Arborescences
    {
        // A few seconds' work, which leaves a job time to verify the tables.
        public const long PostprocessingSteps = 200_000_000;

        // Harmless swaps that may open a cycle for a wanted one.
        public const int MostOpeningSwaps = 4;
    }

    /// <summary>The solvers' turns, in units that double with each round.</summary>
    public static class Ladder
    {
        // A unit is a few milliseconds, plus a few verifications.
        public const long UnitBase = 150_000;
        public const long UnitBaseForOneSource = 10_000;
        public const int VerificationsInUnit = 4;
        public const double LargestUnit = 2e7;

        // Most problems end in the early rounds, whose turns are shorter.
        public const int EarlyRounds = 2;
        public const double EarlySearchTurn = 2;
        public const double EarlySatTurn = 1;
        public const double Turn = 3;

        // With first hops fixed, either search or SAT often ends at once, so each has a glance first.
        public const double SearchGlance = 0.2;
        public const double SatGlance = 0.5;

        // The BDD, where it is asked for or fewest changes matter, and its search for fewer changes.
        public const double BddTurn = 6;
        public const int UnitsForFewerChanges = 4;

        // SAT on more links than this.
        public const double LongShotTurn = 0.3;
        public const int MostLinksForPlainSat = 42;

        // From this round on, the search for a single source starts afresh.
        public const int FirstRoundWithRestart = 3;

        // Solvers want failing deliveries from all over the network.
        public const int MostFailuresPerNode = 3;
    }

    /// <summary>The BDD solver.</summary>
    public static class Bdd
    {
        // Nodes in a formula. An operation cannot be interrupted, so the most also bounds its time.
        public const int FirstNodeLimit = 2000;
        public const int NodeLimitGrowthDivisor = 8;
        public const int MostNodes = 20_000;

        // A thread's manager is replaced beyond this.
        public const int MostNodesKept = 2_000_000;

        // What the library costs in steps.
        public const int StepsPerOperation = 50;
        public const int StepsPerNode = 20;

        // Each round takes the shortest few failing deliveries of a larger sample.
        public const int FailuresPerRound = 6;
        public const int FailuresLookedAt = 24;

        // Entries that are opened when looking for fewer changes.
        public const int MostHolesToTryForFewerChanges = 48;

        // The holes and nodes of one piece.
        public const int MostHolesInPiece = 3;
        public const int NodesInPiece = 2000;
    }

    /// <summary>Local search.</summary>
    public static class Search
    {
        // A delivery's weight, what it gains when no move mends it, and how often all weights are halved.
        public const int FirstWeight = 2;
        public const int WeightStep = 5;
        public const int RisesBetweenDecays = 50;

        // Entries of a failing walk whose moves are scored, and how often only moves that mend the walk are.
        public const int EntriesTried = 6;
        public const int PercentMendingOnly = 75;

        // After this many rises, even a move that loses is made.
        public const int RisesUntilStuck = 20;

        // A clean pool takes the shortest few failing deliveries of a larger sample.
        public const int RefillSize = 12;
        public const int FailuresLookedAt = 24;

        // A near miss gives up ever more scenarios at a time.
        public const int RoundsPerExtraScenarioGivenUp = 4;

        // Winning back first hops: all of it, and one node's first try.
        public const int UnitsToWinBackFirstHops = 12;
        public const int FirstTriesInUnit = 3;

        public static int PoolSize(int links) => Math.Clamp(8 * links, 64, 8192);
    }

    /// <summary>Restarting a search. Runs and the nodes around grow with the Luby sequence.</summary>
    public static class Restarts
    {
        public const double SetbacksPerLink = 1.5;

        // A larger block restarts only around its trouble, and halves its weights so often.
        public const int MostLinksForWhole = 200;
        public const int SetbacksInLocalRun = 100;
        public const int NodesAround = 12;
        public const int Halvings = 6;
    }

    /// <summary>Shortening the paths of a solution that has moved first hops. Costs count one source's stretch.</summary>
    public static class Straightening
    {
        // Beyond this, judging one move takes too long.
        public const int MostFailures = 4;

        public const double ShareOfIdleState = 0.05;

        // A sweep tries one move for each state.
        public const double FirstTemperature = 0.3;
        public const double ShareOfSweepsToCool = 0.8;

        public static int Sweeps(int states) => Math.Min(4 + (states / 20), 200);

        // A large block must move many first hops anyway, and its stretch matters more.
        public static double CostOfOtherFirstHop(int nodes) => Math.Min(1, 120.0 / nodes);
    }

    /// <summary>The search with marks. Each of its turns is twice as long as the one before.</summary>
    public static class Marks
    {
        // When a second search joins in, and each after it.
        public const int TurnsWithOneBit = 4;
        public const int TurnsBetweenSearches = 2;
        public const double Turn = 6;

        // A fresh search joins in when the pool has not been clean for so long, and longer each time. It is looked at so often.
        public const int UnitsBeforeRestart = 6;
        public const double PatienceGrowth = 1.5;
        public const int SlicesPerTurn = 4;

        // For taking out marks that a solution does not need.
        public const int UnitsToUnmark = 12;
    }

    /// <summary>Repairing tables with equal-cost groups or labels.</summary>
    public static class Groups
    {
        // The search with all of them, and each one that wins some back.
        public const int UnitsForAll = 30;
        public const int UnitsToWinBack = 2;

        // For putting given entries back over a solution: a few seconds.
        public const long StepsToReinstate = 200_000_000;
    }

    /// <summary>Shortening the longest path.</summary>
    public static class Hops
    {
        // For each hop less, where other first hops are allowed.
        public const int UnitsBeforeMovingFirstHops = 10;

        // The rest of the time is for winning back first hops, and other changes that were not needed.
        public const double ShareOfTimeForSearch = 0.8;
        public const double ShareToTidy = 0.11;
        public static readonly TimeSpan LeastTimeToTidy = TimeSpan.FromSeconds(0.2);
    }

    /// <summary>Measuring and lowering link load.</summary>
    public static class Load
    {
        // Loads, over all links, of the scenarios that are worked on at once, and of those that balancing watches.
        public const int MostCellsInBatch = 1 << 20;
        public const int MostCellsWatched = 1 << 17;

        // Each shard gets all tables, so there are few.
        public const int ShardsPerWorker = 3;
        public const double ReroutesPerShard = 1e6;
        public const int TilesPerSlice = 4;

        // Balancing lowers the sum of the loads to this power, which the highest few decide.
        public const int Power = 12;

        // A move diverts a demand that is found in so many draws.
        public const int DrawsForADemand = 200;

        // The costs of its new way, where the hottest link counts 1, and the exponent of their noise.
        public const double CostOfAHop = 1e-4;
        public const double DearestChange = 0.1;
        public const double MostNoise = 5;

        // Moves between two choices of the hottest links, and how many of those it chooses.
        public const int MovesPerLook = 40;
        public const int HotSpots = 24;

        // Balancing runs this many times as long as a survey of all scenarios before the next, and at least so many steps.
        public const int SurveysOfWork = 4;
        public const long LeastStepsPerRound = 2_000_000;
    }

    /// <summary>The SAT solver for tables.</summary>
    public static class Sat
    {
        // Each round forbids the shortest few loops of a larger sample.
        public const int LoopsPerRound = 24;
        public const int FailuresLookedAt = 48;
        public const int MostLinksOfAUsualNode = 64;

        // When it goes over to walking every scenario.
        public const int RoundsBeforeScanning = 100;
        public const double MostScenariosToScan = 5000;
    }

    /// <summary>The obstacle search. Sizes count chains.</summary>
    public static class Obstacles
    {
        // Obstacles that SAT can prove are seldom larger, and each chain beyond gets SAT less time.
        public const int TypicalObstacle = 10;
        public const double PromisePerExtraChain = 0.7;

        // SAT on a remainder: first with chains that pass packets on, then without, and only up to this many scenarios.
        public const long ScreeningSteps = 6_000_000;
        public const long ProvingSteps = 20_000_000;
        public const double MostScenarios = 100_000;

        // Where SAT is slow, local search gets so long to find a table. If it does not, SAT gets more time.
        public const long ConfirmingSteps = 2_000_000;
        public const long StepsWhenConfirmed = 60_000_000;
        public const double PromiseWhenConfirmed = 0.9;

        // Large blocks start from windows of up to twice the smallest. Once a cycle it is around the root, and once the whole.
        public const int SmallestWindow = 20;
        public const int FewestForWindows = 100;
        public const int MostForWhole = 150;
        public const int StartsInCycle = 8;

        // Local search on a remainder, which gets more patient with each descent.
        public const long LeastSearchSteps = 100_000;
        public const long SearchStepsPerLink = 4000;
        public const double DescentsToDoublePatience = 4;

        // The share of chains contracted at once, after a success and after a failure.
        public const double LargestShareAtOnce = 0.25;
        public const double ShareGrowth = 1.5;
        public const double ShareShrinkage = 2.5;

        // The noise on the order of chains, and how often a descent may go back.
        public const double Jitter = 0.8;
        public const int MostSetbacks = 6;
    }

    /// <summary>Deciding one block.</summary>
    public static class Blocks
    {
        // Rounds before a table for fewer failures is made, and for each such table.
        public const int QuickRounds = 2;
        public const int FallbackRounds = 4;

        // With any number of failures, such tables are raised no further.
        public const int MostFailuresInFallback = 2;

        // For a shared table that leaves source tables little to do.
        public const int NearMissUnits = 60;

        // Of the timeout, however small the block.
        public const double LeastShareOfTime = 0.1;
    }

    /// <summary>Roots that are solved ahead, so that others can reuse their proofs and tables.</summary>
    public static class Scouts
    {
        // Smaller blocks have no scouts.
        public const int FewestLinks = 20;
        public const int FewestRoots = 8;

        // Each wave is larger than the one before.
        public const int FirstWave = 2;
        public const double WaveGrowth = 1.5;
        public const int MostScouts = 60;

        // A way from a scout to another root counts as between them while it has at most this many hops too many.
        public const int LongestDetourBetweenRoots = 4;
    }

    /// <summary>Tables for single sources.</summary>
    public static class Sources
    {
        // With these to fall back on, the shared table is not worth all the time.
        public const int RoundsForSharedTable = 3;
        public const double ShareOfTimeForSharedTable = 0.5;

        // Beyond this many, local search goes before the BDD.
        public const int Few = 2;

        // What setting up one source costs.
        public const int StepsPerInPort = 10;

        // Earlier sources' tables that each next one tries.
        public const int MostTablesBorrowed = 4;
    }
}
