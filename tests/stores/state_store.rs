//! The short-lived state store: in memory, or Redis when the run has one.

use std::sync::{Arc, Barrier};
use std::time::Duration;

use braid::store::state::{MemoryState, StateStore};
use futures_util::future::join_all;

use crate::harness::*;

const THREADS: u8 = 4;
const LIFETIME: Duration = DAY;

/// A lost update needs two threads at one key at one instant, so each race runs on many keys.
/// In memory that instant is far shorter than a round trip to Redis, so it needs more of them.
fn keys() -> std::ops::Range<usize> {
    0..if Backend::redis_url().is_some() { 500 } else { 50_000 }
}

/// Each thread calls `operation` with every key, in the same order, and with its own number.
/// Returns the threads' results for each key. These are OS threads, because the memory store never
/// yields, so futures on one thread would run one after another.
fn race<T: Send>(operation: impl AsyncFn(&str, u8) -> T + Sync) -> Vec<Vec<T>> {
    let runtime = tokio::runtime::Handle::current();
    let start = Barrier::new(THREADS.into());
    let run = |thread| {
        start.wait();
        keys().map(|key| runtime.block_on(operation(&key.to_string(), thread))).collect()
    };
    let mut by_key: Vec<Vec<T>> = keys().map(|_| Vec::new()).collect();
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..THREADS).map(|thread| scope.spawn(move || run(thread))).collect();
        for thread in threads {
            let results: Vec<T> = thread.join().unwrap();
            by_key.iter_mut().zip(results).for_each(|(all, result)| all.push(result));
        }
    });
    by_key
}

async fn state_with_old_values() -> Arc<dyn StateStore> {
    let state = World::start().await.braid.state().await.unwrap();
    for key in keys() {
        state.put(&key.to_string(), b"old", LIFETIME).await.unwrap();
    }
    state
}

#[tokio::test(flavor = "multi_thread")]
async fn of_concurrent_swaps_exactly_one_succeeds() {
    let state = state_with_old_values().await;
    let swaps = race(async |key, thread| state.swap(key, b"old", &[thread]).await.unwrap());
    for (key, succeeded) in swaps.iter().enumerate() {
        let winners: Vec<u8> = (0..THREADS).filter(|n| succeeded[usize::from(*n)]).collect();
        assert_eq!(winners.len(), 1, "key {key}");
        assert_eq!(state.get(&key.to_string()).await.unwrap(), Some(winners));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn of_concurrent_takes_exactly_one_gets_the_value() {
    let state = state_with_old_values().await;
    for taken in race(async |key, _| state.take(key).await.unwrap()) {
        assert_eq!(taken.into_iter().flatten().collect::<Vec<_>>(), [b"old"]);
    }
    assert!(!state.swap("0", b"", b"back").await.unwrap());
}

#[tokio::test(flavor = "multi_thread")]
async fn concurrent_counts_lose_no_increment() {
    let state = World::start().await.braid.state().await.unwrap();
    for counts in race(async |key, _| state.count(key, LIFETIME).await.unwrap()) {
        for count in &counts {
            assert!(count.resets_in > Duration::ZERO && count.resets_in <= LIFETIME);
        }
        let mut totals: Vec<u64> = counts.iter().map(|count| count.total).collect();
        totals.sort();
        assert_eq!(totals, (1..=THREADS.into()).collect::<Vec<u64>>());
    }
}

#[cfg(target_os = "linux")]
#[tokio::test]
#[ignore = "starts Redis"]
async fn a_redis_is_shared_by_the_nodes_of_one_installation_and_by_no_other() {
    let folder = Folder::new();
    let redis = Daemon::redis(&folder);
    let install = async || {
        let env = vec![("REDIS_URL".into(), format!("redis://127.0.0.1:{}", redis.port))];
        let backend = Backend { env, postgres_url: None };
        World::on(backend, Folder::new(), TestClock::default(), "", "").await
    };
    let world = install().await;
    let state = world.braid.state().await.unwrap();
    state.put("key", b"value", LIFETIME).await.unwrap();
    state.count("counter", LIFETIME).await.unwrap();

    let other_installation = install().await.braid.state().await.unwrap();
    assert_eq!(other_installation.get("key").await.unwrap(), None);
    assert_eq!(other_installation.count("counter", LIFETIME).await.unwrap().total, 1);

    let other_node = world.another_node().await.state().await.unwrap();
    assert_eq!(other_node.get("key").await.unwrap().unwrap(), b"value");
    assert_eq!(other_node.count("counter", LIFETIME).await.unwrap().total, 2);
}

#[tokio::test]
async fn values_and_counts_expire_and_a_swap_does_not_prolong_them() {
    let world = World::start().await;
    let state = world.braid.state().await.unwrap();
    state.put("key", b"old", 2 * SECOND).await.unwrap();
    state.count("count", 2 * SECOND).await.unwrap();
    assert!(state.swap("key", b"old", b"new").await.unwrap());
    world.clock.advance(2 * SECOND);
    if Backend::redis_url().is_some() {
        // Redis expires keys by its own clock, not the test's.
        tokio::time::sleep(Duration::from_millis(2050)).await;
    }
    assert_eq!(state.get("key").await.unwrap(), None);
    assert_eq!(state.count("count", MINUTE).await.unwrap().total, 1);
}

#[tokio::test]
async fn a_full_memory_store_drops_the_oldest_of_the_kind_that_floods_it() {
    let clock = Arc::new(TestClock::default());
    let state = MemoryState::new(clock.clone(), 10_000);
    state.count("limit", MINUTE).await.unwrap();
    state.put("code:of another kind", b"", MINUTE).await.unwrap();
    for n in 0..100 {
        clock.advance(Duration::from_millis(1));
        state.put(&n.to_string(), &[0; 1000], 15 * MINUTE).await.unwrap();
        state.count(&format!("flood:{n}"), 15 * MINUTE).await.unwrap();
    }
    let kept =
        join_all((0..100).map(async |n| state.get(&n.to_string()).await.unwrap().map(|_| n))).await;
    assert_eq!(kept.into_iter().flatten().collect::<Vec<_>>(), (94..100).collect::<Vec<_>>());
    assert_eq!(state.count("limit", MINUTE).await.unwrap().total, 2);
    assert!(state.get("code:of another kind").await.unwrap().is_some());
}

#[tokio::test]
async fn a_client_past_its_quota_has_nothing_kept_and_others_do() {
    let state = World::start().await.braid.state().await.unwrap();
    let put = async |client: &str, key: &str| {
        let counter = format!("quota:{client}");
        state.put_within_quota(client, &counter, key, b"kept", LIFETIME).await.unwrap()
    };
    for number in 0..600 {
        assert!(put("busy", &format!("repeat:{number}")).await);
    }
    assert!(!put("busy", "repeat:late").await);
    assert_eq!(state.get("repeat:late").await.unwrap(), None);
    assert_eq!(state.get("repeat:599").await.unwrap().unwrap(), b"kept");
    assert!(put("quiet", "repeat:late").await);
}
