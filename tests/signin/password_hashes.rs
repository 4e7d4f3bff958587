use argon2::password_hash::phc::PasswordHash;
use argon2::{Argon2, PasswordVerifier};
use braid::config::HashCost;
use braid::crypto::{Argon2Hasher, Verification};
use braid::domain::Error;
use braid::support::Secret;
use futures_util::FutureExt;
use futures_util::future::{join_all, maybe_done};

fn hasher(iterations: u32) -> Argon2Hasher {
    Argon2Hasher::new(HashCost { memory_kib: 64, iterations, concurrency: 2 }).unwrap()
}

#[tokio::test]
async fn our_phc_strings_are_the_librarys_and_other_parameters_are_outdated() {
    let password = Secret::new("mañana");
    let wrong = Secret::new("manana");
    let hash = hasher(2).hash(&password).await.unwrap();
    assert!(hash.starts_with("$argon2id$v=19$m=64,t=2,p=1$"), "{hash}");
    assert!(
        Argon2::default()
            .verify_password("mañana".as_bytes(), &PasswordHash::new(&hash).unwrap())
            .is_ok()
    );
    assert_eq!(hasher(2).verify(&password, Some(&hash)).await.unwrap(), Verification::Right);
    assert_eq!(hasher(3).verify(&password, Some(&hash)).await.unwrap(), Verification::Outdated);
    assert_eq!(hasher(2).verify(&wrong, Some(&hash)).await.unwrap(), Verification::Wrong);
}

#[test]
fn a_flood_waits_up_to_a_limit_and_the_excess_is_refused() {
    let runtime =
        tokio::runtime::Builder::new_current_thread().max_blocking_threads(1).build().unwrap();
    // While this holds the only blocking thread, no hash can finish and make room for another.
    let (release, released) = std::sync::mpsc::channel::<()>();
    runtime.spawn_blocking(move || released.recv());
    let hasher = hasher(1);
    let password = Secret::new("password");

    let results = runtime.block_on(async {
        let hashes = (0..2 + 256 + 10).map(|_| tokio::task::unconstrained(hasher.hash(&password)));
        let mut hashes: Vec<_> = hashes.map(|hash| Box::pin(maybe_done(hash))).collect();
        for hash in &mut hashes {
            hash.now_or_never();
        }
        drop(release);
        join_all(&mut hashes).await;
        hashes.iter_mut().map(|hash| hash.as_mut().take_output().unwrap()).collect::<Vec<_>>()
    });

    let refused = results.iter().filter(|result| matches!(result, Err(Error::Unavailable(_))));
    assert_eq!(refused.count(), 10);
    assert_eq!(results.iter().filter(|result| result.is_ok()).count(), 2 + 256);
}
