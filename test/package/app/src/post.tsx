import './post.scss';

export function Component() {
  const id: string | undefined = location.pathname.split('/').at(-1);
  return <h1>Post {id}</h1>;
}
