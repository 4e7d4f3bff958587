use crate::domain::PublicUrl;
use crate::flow::messaging::Post;
use crate::store::sql::engine::Store;

pub struct Transfer {
    pub store: Store,
    pub post: Post,
    pub public_url: PublicUrl,
}
