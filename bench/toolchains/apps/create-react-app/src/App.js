import { lazy, Suspense } from 'react';
import { Link, Route, Routes } from 'react-router-dom';

const Note = lazy(() => import('./pages/Note'));
const Calendar = lazy(() => import('./pages/Calendar'));

export default function App() {
  return (
    <>
      <nav>
        <Link to="/">Home</Link>
        <Link to="/calendar">Calendar</Link>
      </nav>
      <main>
        <Suspense>
          <Routes>
            <Route path="/" element={<h1>Welcome</h1>} />
            <Route path="/notes/:id" element={<Note />} />
            <Route path="/calendar" element={<Calendar />} />
            {/* The plugin warns of these, and with CI=true a warning fails the build. */}
            {window.extensions?.map(({ path, element }) => (
              <Route key={path} path={path} element={element} />
            ))}
          </Routes>
        </Suspense>
      </main>
    </>
  );
}
