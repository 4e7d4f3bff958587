use std::time::Duration;

use braid::store::sql::engine::StatementTimeout;
use sea_orm::{ConnAcquireErr, DbErr};

#[tokio::test]
async fn a_statement_that_hangs_is_a_fault_and_a_wait_for_the_pool_is_not() {
    let watch = StatementTimeout::new(Some(Duration::from_millis(1)));
    let busy = Err::<(), _>(DbErr::ConnectionAcquire(ConnAcquireErr::Timeout));
    assert!(watch.run(std::future::ready(busy)).await.is_err());
    assert!(watch.last_failure().is_none());
    assert!(watch.run::<()>(std::future::pending()).await.is_err());
    assert!(watch.last_failure().is_some());
}
