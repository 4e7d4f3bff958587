use derive_new::new;

use crate::domain::PublicUrl;
use crate::flow::messaging::Post;
use crate::store::sql::engine::Store;

#[derive(new)]
pub struct Transfer {
    pub(super) store: Store,
    pub(super) post: Post,
    pub(super) public_url: PublicUrl,
}
