// A single-page app that stays signed in with a refresh token, so it needs no third-party cookie.
import { UserManager, WebStorageStateStore } from "oidc-client-ts";
import { useEffect, useState } from "react";
import { createRoot } from "react-dom/client";

const users = new UserManager({
  authority: "http://localhost:8000",
  client_id: "react",
  redirect_uri: `${location.origin}/`,
  post_logout_redirect_uri: `${location.origin}/`,
  scope: "openid profile email offline_access orders:read",
  userStore: new WebStorageStateStore({ store: localStorage }),
});

async function currentUser() {
  if (new URLSearchParams(location.search).has("state")) {
    await users.signinCallback().catch(console.warn);
    history.replaceState(null, "", "/");
  }
  const user = await users.getUser();
  return user?.expired ? users.signinSilent().catch(() => null) : user;
}

function App({ first }) {
  const [user, setUser] = useState(first);
  // The library renews the token shortly before it expires. Send user.access_token to your API.
  useEffect(() => users.events.addUserLoaded(setUser), []);

  if (!user) return <button onClick={() => users.signinRedirect()}>Sign in</button>;
  return (
    <p>
      Signed in as {user.profile.email} <button onClick={() => users.signoutRedirect()}>Sign out</button>
    </p>
  );
}

createRoot(document.querySelector("main")).render(<App first={await currentUser()} />);
