import { createRoot } from 'react-dom/client';
import { RouterProvider, createBrowserRouter } from 'react-router';

const router = createBrowserRouter([{ path: '/posts/:id', lazy: () => import('./post') }]);
const root = document.body.appendChild(document.createElement('div'));
createRoot(root).render(<RouterProvider router={router} />);
